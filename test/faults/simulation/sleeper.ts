import { dice } from './dice.ts';
import { MINUTE } from './time.ts';

/** How long the phone's button snoozes. */
export const SNOOZE_SECONDS = 10 * MINUTE;

export const isAlarm = ({ data }) => ['critical', 'time-sensitive'].includes(data.push?.['interruption-level']);
export const alertIdOf = ({ data }) => data.tag.replace('pitwatch-', '');

/** What each temper does about an alarm, as lots to draw from. */
const REACTIONS = {
  attentive: ['goes', 'goes', 'goes', 'goes', 'goes', 'snoozes'],
  drowsy: ['goes', 'goes', 'dozes off', 'dozes off', 'snoozes', 'sleeps on'],
  'heavy sleeper': ['goes', ...Array(9).fill('sleeps on')],
};

/** The person by the phone, who sleeps through an alarm, snoozes it, or acknowledges it and may then get up. */
export class Sleeper {
  /** Those that have been given, as `{ id, second, snoozeSeconds }`. An acknowledgement snoozes for `Infinity`. */
  answers = [];
  #roll;
  #reactions;
  #getUp;
  #intentions = new Map();

  constructor({ seed, habits }, getUp) {
    this.#roll = dice(`${seed} sleeper`);
    this.#reactions = REACTIONS[habits.temper];
    this.#getUp = getUp;
  }

  hear(pushes, second) {
    for (const push of pushes.filter(isAlarm)) {
      const [id, reaction] = [alertIdOf(push), this.#roll.pick(this.#reactions)];
      if (this.#intentions.has(id) || reaction === 'sleeps on') continue;
      const snoozeSeconds = reaction === 'snoozes' ? this.#roll.pick([SNOOZE_SECONDS, MINUTE, 3 * MINUTE]) : Infinity;
      const usesPhone = snoozeSeconds >= SNOOZE_SECONDS && this.#roll.chance(0.7);
      const at = second + this.#roll.ofAnySize(3, 2 * MINUTE);
      this.#intentions.set(id, { push, snoozeSeconds, usesPhone, at });
      if (reaction === 'goes') this.#getUp(at + this.#roll.ofAnySize(15, 3 * MINUTE));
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
