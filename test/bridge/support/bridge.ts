import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { SECOND } from '../../../src/common/clock.ts';
import { english } from '../../../src/locales/catalogue.ts';
import { TestBroker } from '../../home-assistant/support/broker.ts';
import { startTestApp } from '../../support/app.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { DEFINITIONS, packet } from './gadgets.ts';

const withEnglishError = (view) => ({ ...view, error: view.error && english(view.error) });

export const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 2 });

export async function startBroker(tls?) {
  const broker = await new TestBroker().start(tls);
  onTestFinished(() => broker.stop());
  return broker;
}

export const serverOf = ({ port, username, password }) => ({ host: '127.0.0.1', port, username, password });

/** A config as people have it: named, retained, with the relay's definitions. `more` is laid over its sections. */
export const configFor = (broker, { mqtt = {}, ble = {}, ...more } = {}) => ({
  network: { hostname: 'shed' },
  ...more,
  mqtt: { server: serverOf(broker), publish: { retain: true }, ...mqtt },
  ble: { ...DEFINITIONS, ...ble },
});

/** The whole program with its bridge on, and online unless `online` is false. */
export async function startBridge(
  more = {},
  { broker, flags = {}, folder = temporaryFolder(), online = true, withEntities = false } = {},
) {
  broker ??= await startBroker();
  const file = join(folder, 'bridge.json');
  const save = (config) => writeFileSync(file, typeof config === 'string' ? config : JSON.stringify(config, null, 2));
  if (more !== null) save(typeof more === 'string' ? more : configFor(broker, more));
  const login = {
    mqttUrl: `mqtt://127.0.0.1:${broker.port}`,
    mqttUsername: broker.username,
    mqttPassword: broker.password,
  };
  const app = await startTestApp({ ...(more !== null && { bridgeFile: file }), ...(withEntities && login), ...flags });
  const { bridge } = app.operations;
  const logged = (text) => app.logs.lines.filter((line) => line.includes(text));
  const pass = (seconds) => app.clock.advance(seconds * SECOND);

  /** Returns when the bridge has handled all that was sent to it. It answers a firmware update with a line of log. */
  const heard = async () => {
    const before = logged('Ignored a firmware update').length;
    await until(async () => {
      await broker.publish(`${bridge.status().name}/OTA/Firmware`, 'http://127.0.0.1:1/image.bin');
      expect(logged('Ignored a firmware update').length).toBeGreaterThan(before);
    });
  };
  const whenOnline = async () => {
    await until(() => expect(bridge.health.current.state).toBe('ok'));
    await heard();
  };
  /** Returns when the broker's messages on `topic` are exactly these. */
  const published = (topic, payloads) => until(() => expect(broker.payloadsOn(topic)).toEqual(payloads));
  /** As `published`, without repeats: this broker can deliver a message to a subscription that came just after it. */
  const changed = (topic, payloads) =>
    until(() =>
      expect(broker.payloadsOn(topic).filter((payload, at, all) => payload !== all[at - 1])).toEqual(payloads),
    );
  if (online) await whenOnline();
  onTestFinished(() => expect(app.logs.lines.filter((line) => /\n\s+at /.test(line))).toEqual([]));

  return {
    ...{ ...app, broker, file, folder, save, logged, pass, heard, whenOnline, published, changed },
    health: () => bridge.health.current,
    device: (address) => {
      const device = bridge.commands.device(address);
      return { ...withEnglishError(device), characteristics: device.characteristics.map(withEnglishError) };
    },
    hear: (address, fields) => app.radio.advertisements.emit(packet(address, fields)),
    async send(topic, payload = '') {
      await broker.publish(topic, payload);
      await heard();
    },
    /** Brings a relay into range, and waits until it has been read. */
    async meet(relay, prefix = '') {
      const before = broker.payloadsOn(prefix + relay.topics.gas).length;
      const placement = app.radio.add(relay);
      await pass(0);
      await until(() => expect(broker.payloadsOn(prefix + relay.topics.gas).length).toBeGreaterThan(before));
      return placement;
    },
  };
}
