import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startApp } from '../../src/app.ts';
import { SECOND } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { VirtualRadio } from '../../src/radio/virtual.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { openSocket, restClient } from './client.ts';
import { capturedLogs } from './logs.ts';

export const START = Date.parse('2026-03-01T22:00:00Z');
export const IGRILL = '70:91:8F:00:00:01';
export const SECOND_IGRILL = '70:91:8F:00:00:02';

const PANEL_DIR = join(import.meta.dirname, '../../dist/panel');

/**
 * The whole program on a virtual clock, with a virtual radio as its adapter. It is stopped when the test ends.
 * `flags` are settings, as text. To restart, stop it and start another with the same `clock` and `dbPath`.
 */
export async function startTestApp(flags = {}, { env = {}, clock = new VirtualClock(START), locale = 'en' } = {}) {
  const settings = loadSettings({ port: '0', bindAddress: '127.0.0.1', dbPath: ':memory:', ...flags }, env);
  const radio = new VirtualRadio(clock, 'test');
  const logs = capturedLogs();
  const app = await startApp({ settings, clock, logs, locale, adapter: radio, panelDir: PANEL_DIR, random: () => 0.5 });
  let stopped: Promise<void> | undefined;
  const stop = () => {
    stopped ??= app.stop();
    return stopped;
  };
  onTestFinished(stop);

  const url = `http://127.0.0.1:${app.ports.direct ?? app.ports.ingress}`;
  const headers = settings.sessionToken ? { Authorization: `Bearer ${settings.sessionToken}` } : {};
  const raised = [];
  app.operations.events.alertsRaised.listen((alert) => raised.push(alert));

  /** Switches an iGrill on and waits until it is read. `set` changes its temperatures and sends them. */
  const addIgrill = async (probes: (number | null)[], { address = IGRILL, model = 'igrill_v2', ...more } = {}) => {
    const scene = { probes, battery: 80, ...more };
    const emulator = new IgrillEmulator({ address, model, scene: () => scene });
    const placement = radio.add(emulator);
    await clock.advance(SECOND);
    const set = async (...next: (number | null)[]) => {
      scene.probes = next;
      emulator.notifyChanges();
      await clock.advance(SECOND);
    };
    return {
      address,
      scene,
      emulator,
      placement,
      set,
      leave: () => radio.remove(address),
      comeBack: () => radio.add(emulator),
    };
  };

  return {
    ...app,
    stop,
    settings,
    clock,
    radio,
    logs,
    url,
    /** Every alert so far. */
    raised,
    addIgrill,
    rest: restClient(url, headers),
    connect: (options = {}) => openSocket(url, { headers, ...options }),
  };
}
