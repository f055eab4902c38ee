import { startApp } from '../../src/app.ts';
import { type Clock, systemClock } from '../../src/common/clock.ts';
import { Logs } from '../../src/common/log.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { VirtualRadio } from '../../src/radio/virtual.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { newDatabasePath } from './server.ts';

/** The whole program in this process, for benchmarks that must control its radio. */
export async function startInProcess(flags = {}, clock: Clock = systemClock) {
  const settings = loadSettings({ port: '0', dbPath: newDatabasePath(), ...flags }, {});
  const radio = new VirtualRadio(clock, 'bench');
  const app = await startApp({ settings, clock, logs: new Logs(() => {}), adapter: radio, panelDir: '.' });
  const addIgrill = (number, scene) => {
    const emulator = new IgrillEmulator({ address: `70:91:8F:00:01:${String(number).padStart(2, '0')}`, scene });
    radio.add(emulator);
    return emulator;
  };
  return { ...app, radio, settings, addIgrill };
}

/** A pit and three foods with seeded noise: the long cook on which igrill-remote-server was measured. */
export function baselineCurves() {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const at = (second) =>
    [
      120 + 8 * Math.sin(second / 600),
      ...[96, 90, 85].map((target) => target - (target - 8) * Math.exp(-second / 15_000)),
    ].map((celsius) => Math.round((celsius + random() - 0.5) * 10) / 10);
  return { random, at };
}
