import { type Cancel, type Clock, MINUTE } from '../common/clock.ts';
import { VirtualClock } from '../common/virtual-clock.ts';

/** Well under what a cook takes for the clock being set. */
const CAUGHT_UP_MS = 500;
const FRAME_MS = 2 * MINUTE;

/** A virtual clock that can pass hours cheaply, and then join the present. */
export class TimeLapseClock extends VirtualClock {
  #shortestWaitMs = 0;

  override after(ms: number, action: () => void): Cancel {
    return super.after(Math.max(ms, this.#shortestWaitMs), action);
  }

  /**
   * Passes `ms` of the time of day in whole frames. Only `livedMs` of each is lived through, with no wait shorter than
   * that: every device reports once, none is silent for long enough to be lost, and forecasts are put off.
   */
  async lapse(ms: number, livedMs: number): Promise<void> {
    this.#shortestWaitMs = livedMs;
    for (let frame = 0; frame < Math.round(ms / FRAME_MS); frame++) {
      this.jump(FRAME_MS - livedMs);
      await this.advance(livedMs);
    }
    this.#shortestWaitMs = 0;
  }

  /** The present has moved on meanwhile. That time is lived through too, so that nothing sees a jump. */
  async join(present: Clock): Promise<void> {
    do await this.advance(Math.max(present.now() - this.now(), 0));
    while (present.now() - this.now() > CAUGHT_UP_MS);
    this.follow(present);
  }
}
