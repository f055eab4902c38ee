import { dice } from './dice.ts';
import { MINUTE } from './time.ts';

/** How long the phone's button snoozes. */
export const SNOOZE_SECONDS = 10 * MINUTE;

export const isAlarm = ({ data }) => data.channel === 'Pitwatch alarms';
export const alertIdOf = ({ data }) => data.tag.replace('pitwatch-', '');

/** The person by the phone, who sleeps through some alarms and acknowledges or snoozes the others. */
export class Sleeper {
  /** Those that have been given, as `{ id, second, snoozeSeconds }`. An acknowledgement snoozes for `Infinity`. */
  answers = [];
  #roll;
  #wakefulness;
  #intentions = new Map();

  constructor({ seed, wakefulness }) {
    this.#roll = dice(`${seed} sleeper`);
    this.#wakefulness = wakefulness;
  }

  hear(pushes, second) {
    for (const push of pushes.filter(isAlarm)) {
      const id = alertIdOf(push);
      if (this.#intentions.has(id) || !this.#roll.chance(this.#wakefulness)) continue;
      const snoozeSeconds = this.#roll.pick([Infinity, Infinity, SNOOZE_SECONDS, MINUTE, 3 * MINUTE]);
      const usesPhone = snoozeSeconds >= SNOOZE_SECONDS && this.#roll.chance(0.7);
      this.#intentions.set(id, { push, snoozeSeconds, usesPhone, at: second + this.#roll.ofAnySize(1, 2 * MINUTE) });
    }
  }

  /** `phone` presses a button and `panel` calls the API. Each is `null` while it would not get through. */
  async answer(second, { phone, panel }) {
    for (const [id, { push, snoozeSeconds, usesPhone, at }] of this.#intentions) {
      if (at > second || !(usesPhone ? phone : panel)) continue;
      const snoozes = snoozeSeconds < Infinity;
      if (usesPhone) phone(push, snoozes ? 'Snooze' : 'Acknowledge');
      else if (snoozes) await panel('/api/v1/alerts/snooze', { id, minutes: snoozeSeconds / MINUTE });
      else await panel('/api/v1/alerts/acknowledge', { id });
      this.#intentions.delete(id);
      this.answers.push({ id, second, snoozeSeconds });
    }
  }
}
