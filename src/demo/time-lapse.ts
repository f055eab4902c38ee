import type { Cancel, Clock } from '../common/clock.ts';
import { VirtualClock } from '../common/virtual-clock.ts';

/** Well under `MIN_JUMP_MS`, so that the cook does not take what is left for a clock jump. */
const CAUGHT_UP_MS = 500;

/** A virtual clock that can pass hours cheaply, and then join the present. */
export class TimeLapseClock extends VirtualClock {
  #minWaitMs = 0;

  override after(ms: number, action: () => void): Cancel {
    return super.after(Math.max(ms, this.#minWaitMs), action);
  }

  /** Passes `ms` with no wait shorter than `frameMs`, so that every device reports only once in that time. */
  async lapse(ms: number, frameMs: number): Promise<void> {
    this.#minWaitMs = frameMs;
    await this.advance(ms);
    this.#minWaitMs = 0;
  }

  /** The present has moved on meanwhile. That time is simulated too, so that nothing sees a jump. */
  async join(present: Clock): Promise<void> {
    do await this.advance(Math.max(present.now() - this.now(), 0));
    while (present.now() - this.now() > CAUGHT_UP_MS);
    this.follow(present);
  }
}
