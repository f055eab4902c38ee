import type { Cancel, Clock } from '../common/clock.ts';
import { VirtualClock } from '../common/virtual-clock.ts';

/** Well under what a cook takes for the clock being set. */
const CAUGHT_UP_MS = 500;

/** A virtual clock that can pass hours cheaply, and then join the present. */
export class TimeLapseClock extends VirtualClock {
  #shortestWaitMs = 0;

  override after(ms: number, action: () => void): Cancel {
    return super.after(Math.max(ms, this.#shortestWaitMs), action);
  }

  /** Advances with no wait shorter than a frame: devices report seldom, and forecasts are put off. */
  async lapse(ms: number, frameMs: number): Promise<void> {
    this.#shortestWaitMs = frameMs;
    await this.advance(ms);
    this.#shortestWaitMs = 0;
  }

  /** The present has moved on meanwhile. That time is lived through too, so that nothing sees a jump. */
  async join(present: Clock): Promise<void> {
    do await this.advance(Math.max(present.now() - this.now(), 0));
    while (present.now() - this.now() > CAUGHT_UP_MS);
    this.follow(present);
  }
}
