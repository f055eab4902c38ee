import { type Api, startApi } from './api/server.ts';
import { type Clock, SECOND } from './common/clock.ts';
import type { Logs } from './common/log.ts';
import { CATALOGUE } from './devices/catalogue.ts';
import { homeAssistantSensor } from './devices/home-assistant-sensor.ts';
import { Fleet } from './fleet/fleet.ts';
import type { HomeAssistantRadios } from './home-assistant/radios.ts';
import { Operations } from './operations/operations.ts';
import { chooseAdapter } from './radio/adapter.ts';
import type { Radio } from './radio/radio.ts';
import { VirtualRadio } from './radio/virtual.ts';
import type { Settings } from './settings/settings.ts';
import { Store } from './store/store.ts';

export interface AppOptions {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly logs: Logs;
  /** Where the built panel lies. */
  readonly panelDir: string;
  /** The process's, as `fr_FR.UTF-8`. The demo names its cooks in that language. */
  readonly locale?: string;
  /** In place of the one that the settings choose. */
  readonly adapter?: Radio;
  readonly random?: () => number;
}

export interface App {
  readonly operations: Operations;
  readonly ports: Api['ports'];
  /** A running cook is not ended: it resumes at the next start. */
  stop(): Promise<void>;
}

/** Builds the parts and wires them together. Those that the settings do not call for are never loaded. */
export async function startApp(options: AppOptions): Promise<App> {
  const { settings, logs } = options;
  const demo = settings.demo ? new (await import('./demo/demo.ts')).Demo(options.clock, settings) : null;
  const clock = demo?.clock ?? options.clock;
  const ble = logs.of('ble');
  const virtual = new VirtualRadio(clock);
  const adapter = options.adapter ?? (await chooseAdapter(settings, clock, ble));
  const real = adapter ? [adapter] : [];
  if (settings.esphomeProxy && !demo) {
    const { EsphomeRadio, hostAndPort } = await import('./radio/esphome/esphome-radio.ts');
    real.push(new EsphomeRadio({ clock, log: ble, key: settings.esphomeKey, ...hostAndPort(settings.esphomeProxy) }));
  }
  const random = options.random ?? Math.random;
  const { bluetooth: haBluetooth, sensors }: HomeAssistantRadios =
    settings.supervisorToken || settings.haUrl
      ? (await import('./home-assistant/radios.ts')).homeAssistantRadios({
          ...{ settings, clock, logs, random },
          isThermometer: (advertisement) => fleet.claims(advertisement),
        })
      : {};
  if (haBluetooth) real.push(haBluetooth);
  const radios = [...real, virtual, ...(sensors ? [sensors] : [])];

  const store = new Store(settings.dbPath, clock, logs.of('store'));
  const macPrefix = settings.macPrefix?.toUpperCase().replaceAll('-', ':') ?? '';
  const fleet = new Fleet({
    clock,
    radios,
    log: ble,
    random,
    catalogue: [homeAssistantSensor, ...CATALOGUE],
    records: store.deviceRecords(),
    autoAdopt: settings.autoAdopt,
    bindKeys: (address): Buffer | undefined => operations.bridge.running?.bindKeys(address),
    admits: (address, radio) => radio === virtual || radio === sensors || address.startsWith(macPrefix),
    discover: (address) => sensors?.discover(address),
    timing: {
      pollMs: settings.pollInterval * SECOND,
      callMs: settings.timeout * SECOND,
      connectMs: settings.connectTimeout * SECOND,
      maxBackoffMs: settings.maxBackoff * SECOND,
    },
  });
  sensors?.follow(fleet);
  const operations = new Operations({ settings, clock, logs, store, fleet }, { virtual, adapter, real });
  const outerParts: { stop(): Promise<void> }[] = [];

  const stop = async (): Promise<void> => {
    operations.stop();
    await Promise.allSettled([fleet.stop(), ...outerParts.map((part) => part.stop())]);
    await Promise.allSettled(radios.map((radio) => radio.stop()));
    store.close();
  };

  try {
    const context = { settings, clock, logs, operations };
    if (demo) {
      fleet.start();
      virtual.start();
      await logs.quietly(() => demo.seed(operations, virtual, options.locale));
    }
    // The port comes before the radios, so that a second Pitwatch gives up without taking a link from the first.
    const api = await startApi(context, options.panelDir);
    outerParts.push(api);
    if (settings.supervisorToken || settings.mqttUrl || settings.haUrl) {
      outerParts.push((await import('./home-assistant/start.ts')).startHomeAssistant(context));
    }
    if (settings.bridge || settings.bridgeFile) {
      const [{ Bridge }, { findBroker }] = await Promise.all([
        import('./bridge/bridge.ts'),
        import('./home-assistant/broker.ts'),
      ]);
      const bridge = new Bridge({
        ...{ settings, clock, operations, log: logs.of('bridge'), radios: [...real, virtual] },
        findBroker: (signal) => findBroker(settings, clock, signal),
      });
      outerParts.push(bridge);
      await bridge.restart();
    }
    if (!demo) {
      fleet.start();
      for (const radio of [...real, virtual]) radio.start();
    }
    sensors?.start();
    return { operations, ports: api.ports, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
