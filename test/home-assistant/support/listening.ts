import { expect, onTestFinished, vi } from 'vitest';
import { SECOND } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { START, startTestApp } from '../../support/app.ts';
import { StandInCore } from './core.ts';

const STEP_MS = SECOND / 2;
/** Enough for a subscription to be ended and made again. */
const ROUND_TRIPS = 3;

/** The whole program with nothing but a stand-in Core to hear from. `prepare` sets that up before the program starts. */
export async function listeningApp(flags = {}, prepare = (_core) => {}) {
  const core = await new StandInCore().start();
  onTestFinished(() => core.stop());
  prepare(core);
  const clock = new VirtualClock(START);
  const start = () => startTestApp({ haUrl: core.url, haToken: core.token, ...flags }, { clock });
  const home = {
    core,
    clock,
    app: await start(),
    device: (address) => home.app.operations.devices.find(address),
    alerts: () => home.app.raised.map(({ type }) => type),

    /** Lets time pass in steps, with the sockets served between them. */
    async pass(ms, afterEachStep = () => {}) {
      for (let left = ms; left > 0; left -= STEP_MS) {
        await clock.advance(Math.min(left, STEP_MS));
        for (let trip = 0; trip < ROUND_TRIPS; trip++) await core.settle();
        afterEachStep();
      }
    },

    /** Lets time pass until `check` stops throwing, and gives the time that took. */
    async until(check) {
      const startedAt = clock.elapsed();
      const look = () => home.pass(STEP_MS).then(check);
      await vi.waitFor(look, { timeout: 30_000, interval: 1 });
      return clock.elapsed() - startedAt;
    },

    async restart() {
      await home.app.stop();
      home.app = await start();
    },
  };
  const isStarting = () => home.app.operations.system.health().radios.some(({ state }) => state === 'starting');
  await vi.waitFor(() => expect([core.sensors.subscribed, isStarting()]).toEqual([true, false]), 30_000);
  await home.pass(SECOND);
  return home;
}
