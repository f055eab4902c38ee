import { MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import { type Alert, needsAttention } from '../cook/alert.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook } from './active-cook.ts';
import type { Context } from './context.ts';
import type { Preferences } from './preferences.ts';

/** Used in place of an alert's id to acknowledge the notice that the database was damaged. */
export const DAMAGE_ID = 'storage';

/** The unresolved alerts of the running cook. */
export class Alerts {
  readonly #context: Context;
  readonly #cook: ActiveCook;
  readonly #preferences: Preferences;

  constructor(context: Context, cook: ActiveCook, preferences: Preferences) {
    this.#context = context;
    this.#cook = cook;
    this.#preferences = preferences;
  }

  /** Oldest first, those that are acknowledged or snoozed included. */
  open(): Alert[] {
    return this.#cook.recorder?.live.alerts.all() ?? [];
  }

  /** Without an id, all of them. Returns the alerts that this changed. */
  acknowledge(id?: string): Alert[] {
    if (id === undefined || id === DAMAGE_ID) this.#context.store.dismissDamage();
    return id === DAMAGE_ID ? [] : this.#acknowledge(this.#chosen(id));
  }

  /** Without an id, all that need attention. */
  snooze(id?: string, minutes = this.#preferences.current.notifications.snoozeMinutes): Alert[] {
    const alerts = this.#chosen(id).filter((alert) => (id ? alert.acknowledgedAt === null : needsAttention(alert)));
    return this.#silence(alerts, (now) => ({ snoozedUntil: now + minutes * MINUTE }));
  }

  /** Called at start-up: if the clock was set back while Pitwatch was down, a snooze could last for hours. */
  limitSnoozes(): void {
    const latest = this.#context.clock.now() + this.#preferences.current.notifications.snoozeMinutes * MINUTE;
    const tooLong = this.open().filter(({ snoozedUntil }) => snoozedUntil !== null && snoozedUntil > latest);
    if (tooLong.length > 0)
      this.#cook.recorder?.change((live) => live.alerts.change(tooLong, { snoozedUntil: latest }));
  }

  /** Pressing a beeping device's button acknowledges only what it beeps for: its own probes' target alerts. */
  deviceSilenced(address: string): void {
    const beeping = ['target_reached', 'target_exceeded', 'target_reminder', 'pit_low'];
    this.#acknowledge(this.open().filter((alert) => alert.address === address && beeping.includes(alert.type)));
  }

  #acknowledge(alerts: readonly Alert[]): Alert[] {
    const unanswered = alerts.filter(({ acknowledgedAt }) => acknowledgedAt === null);
    return this.#silence(unanswered, (now) => ({ acknowledgedAt: now, snoozedUntil: null }));
  }

  #silence(alerts: readonly Alert[], changeAt: (now: number) => Partial<Alert>): Alert[] {
    const changed = this.#cook.recorder?.change((live, now) => live.alerts.change(alerts, changeAt(now))) ?? [];
    for (const address of new Set(changed.map(({ address }) => address))) this.#context.fleet.silence(address);
    return changed;
  }

  /** An alert that is already resolved is no error: its notification may still be on a phone. */
  #chosen(id: string | undefined): Alert[] {
    const open = this.open().filter((alert) => id === undefined || alert.id === id);
    if (id === undefined || open.length > 0 || this.#context.store.alerts.has(id)) return open;
    throw new Refusal('alert_not_found', msg('refusal.alert.notFound'));
  }
}
