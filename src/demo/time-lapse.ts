import { type Cancel, type Clock, MINUTE } from '../common/clock.ts';
import { VirtualClock } from '../common/virtual-clock.ts';

/** Well under `MIN_JUMP_MS`, so that the cook does not take what is left for a clock jump. */
const CAUGHT_UP_MS = 500;
const FRAME_MS = 2 * MINUTE;

/** A virtual clock that can pass hours cheaply, and then join the present. */
export class TimeLapseClock extends VirtualClock {
  #minWaitMs = 0;

  override after(ms: number, action: () => void): Cancel {
    return super.after(Math.max(ms, this.#minWaitMs), action);
  }

  /**
   * Passes `ms` of the time of day in whole frames. Only `simulatedMs` of each is simulated, with no wait shorter than
   * that: every device reports once, none is silent for long enough to be lost, and forecasts are put off.
   */
  async lapse(ms: number, simulatedMs: number): Promise<void> {
    this.#minWaitMs = simulatedMs;
    for (let frame = 0; frame < Math.round(ms / FRAME_MS); frame++) {
      this.jump(FRAME_MS - simulatedMs);
      await this.advance(simulatedMs);
    }
    this.#minWaitMs = 0;
  }

  /** The present has moved on meanwhile. That time is simulated too, so that nothing sees a jump. */
  async join(present: Clock): Promise<void> {
    do await this.advance(Math.max(present.now() - this.now(), 0));
    while (present.now() - this.now() > CAUGHT_UP_MS);
    this.follow(present);
  }
}
