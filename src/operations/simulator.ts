import { type Cancel, SECOND } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { IgrillEmulator } from '../emulators/igrill.ts';
import type { Scene } from '../emulators/scene.ts';
import { msg } from '../locales/message.ts';
import type { VirtualRadio } from '../radio/virtual.ts';
import type { Context } from './context.ts';

export const SIMULATOR_ADDRESS = 'SIM:UL:AT:ED:00:01';

const MIN_SPEED = 0.1;
const MIN_POLL_MS = 5;
const FOOD_GOES_ON_AT_POLL = 20;
const FOOD_FINISHES = [96, 85, 78];

/** A pit that heats up and settles, and food that goes on a little later. */
function sceneAt(poll: number, probes: number): Scene {
  const pit = poll < 55 ? 25 + 2 * poll : 120 + 15 * Math.exp((55 - poll) / 20) + 4 * Math.sin((poll - 55) / 15);
  const cooking = poll - FOOD_GOES_ON_AT_POLL;
  const foods = FOOD_FINISHES.map((end) => (cooking < 0 ? null : end - (end - 8) * Math.exp(-cooking / 300)));
  return { probes: [pit, ...foods].slice(0, probes), battery: Math.max(40, 85 - poll / 100) };
}

/** An emulated iGrill, read by the real driver over the virtual radio. */
export class Simulator {
  readonly #context: Context;
  readonly #radio: VirtualRadio;
  #run: { polls: number; stopListening: Cancel } | null = null;

  constructor(context: Context, radio: VirtualRadio) {
    this.#context = context;
    this.#radio = radio;
  }

  get running(): boolean {
    return this.#run !== null;
  }

  /** Returns the speed and the number of probes that it settled on, once the device is being read. */
  async start(wantedSpeed: number, wantedProbes: number): Promise<{ speed: number; probes: number }> {
    if (this.#run) throw new Refusal('simulator_running', msg('refusal.simulator.running'));
    const { fleet, settings, events, clock } = this.#context;
    const speed = Math.max(wantedSpeed, MIN_SPEED);
    const probes = Math.min(Math.max(Math.trunc(wantedProbes), 1), 4);
    const run = {
      polls: 0,
      stopListening: fleet.readings.listen(({ reading }) => {
        if (reading.address === SIMULATOR_ADDRESS && reading.live) run.polls++;
      }),
    };
    this.#run = run;
    const scene = (): Scene => sceneAt(run.polls, probes);
    fleet.setPollInterval(SIMULATOR_ADDRESS, Math.max((settings.pollInterval * SECOND) / speed, MIN_POLL_MS));
    this.#radio.add(new IgrillEmulator({ address: SIMULATOR_ADDRESS, name: 'Simulated iGrill V2', scene }));
    this.#radio.advertiseNow(SIMULATOR_ADDRESS);
    fleet.update(SIMULATOR_ADDRESS, { adoption: 'adopted', releasedUntil: null });
    await withTimeLimit(clock, settings.connectTimeout * SECOND, (signal) => this.#firstReading(signal));
    events.changes.emit();
    return { speed, probes };
  }

  /** Returns how many polls it made. The device stays known. */
  async stop(): Promise<number> {
    const run = this.#run;
    if (!run) throw new Refusal('simulator_stopped', msg('refusal.simulator.stopped'));
    const { fleet, events } = this.#context;
    this.#run = null;
    run.stopListening();
    const disconnected = fleet.find(SIMULATOR_ADDRESS) && fleet.disconnect(SIMULATOR_ADDRESS);
    this.#radio.remove(SIMULATOR_ADDRESS);
    await disconnected;
    events.changes.emit();
    return run.polls;
  }

  #firstReading(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const cancel = this.#context.fleet.readings.listen(({ reading }) => {
        if (reading.address !== SIMULATOR_ADDRESS) return;
        cancel();
        resolve();
      });
      signal.addEventListener('abort', cancel);
    });
  }
}
