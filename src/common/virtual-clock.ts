import { setImmediate as letPromisesSettle } from 'node:timers/promises';
import type { Cancel, Clock } from './clock.ts';

interface Timer {
  dueAt: number;
  action: () => void;
  cancel?: Cancel;
}

/** A clock that moves only when told to, so that hours of cooking pass in moments. */
export class VirtualClock implements Clock {
  #origin: number;
  #elapsed = 0;
  #timers: Timer[] = [];
  #leader: { clock: Clock; lead: number } | null = null;

  constructor(startAt: number) {
    this.#origin = startAt;
  }

  now(): number {
    return this.#leader ? this.#leader.clock.now() : Math.round(this.#origin + this.#elapsed);
  }

  elapsed(): number {
    return this.#leader ? this.#leader.clock.elapsed() + this.#leader.lead : this.#elapsed;
  }

  after(ms: number, action: () => void): Cancel {
    if (this.#leader) return this.#leader.clock.after(ms, action);
    const timer: Timer = { dueAt: this.#elapsed + Math.max(ms, 0), action };
    this.#timers.splice(this.#timers.findLastIndex(({ dueAt }) => dueAt <= timer.dueAt) + 1, 0, timer);
    return () => {
      timer.cancel?.();
      const position = this.#timers.indexOf(timer);
      if (position >= 0) this.#timers.splice(position, 1);
    };
  }

  /** Runs every timer that falls due, in order. After each, `settle` waits for whatever it has set off. */
  async advance(ms: number, settle: () => Promise<void> = letPromisesSettle): Promise<void> {
    const until = this.#elapsed + ms;
    await settle();
    for (let next = this.#timers[0]; next && next.dueAt <= until; next = this.#timers[0]) {
      this.#timers.shift();
      this.#elapsed = next.dueAt;
      next.action();
      await settle();
    }
    this.#elapsed = until;
  }

  /** Sets the time of day without any time passing, as a first NTP answer does. */
  jump(ms: number): void {
    this.#origin += ms;
  }

  /** From now on runs with `clock`, which takes over the pending timers. */
  follow(clock: Clock): void {
    this.#leader = { clock, lead: this.#elapsed - clock.elapsed() };
    for (const timer of this.#timers.splice(0)) timer.cancel = clock.after(timer.dueAt - this.#elapsed, timer.action);
  }
}
