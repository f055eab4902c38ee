import { MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import { type Alert, actionsOf, needsAttention } from '../cook/alerts/alert.ts';
import type { AlertAction, AlertType } from '../cook/alerts/types.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook } from './active-cook.ts';
import type { Context } from './context.ts';
import type { Foods } from './foods.ts';
import type { Lookout } from './lookout.ts';
import type { Preferences } from './preferences.ts';

/** Accepted in place of an alert's id, to acknowledge that the database was damaged. */
const DAMAGE_ID = 'storage';

/** What a device's own beeper sounds for. */
const BEEPING: readonly AlertType[] = ['target_reached', 'target_exceeded', 'target_reminder', 'pit_low'];

interface Parts {
  readonly cook: ActiveCook;
  readonly foods: Foods;
  readonly lookout: Lookout;
  readonly preferences: Preferences;
}

/** The alerts that are not resolved, of the running cook and of the program, and the user's answers to them. */
export class Alerts {
  readonly #context: Context;
  readonly #parts: Parts;

  constructor(context: Context, { cook, foods, lookout, preferences }: Parts) {
    this.#context = context;
    this.#parts = { cook, foods, lookout, preferences };
  }

  /** Oldest first, those that are acknowledged or snoozed included. */
  open(): Alert[] {
    const { cook, lookout } = this.#parts;
    return [...(cook.recorder?.live.alerts.all() ?? []), ...lookout.open()].sort((a, b) => a.raisedAt - b.raisedAt);
  }

  /** Without an id, all of them. Returns the alerts that this changed. */
  acknowledge(id?: string): Alert[] {
    const isDamage = ({ type }: Alert): boolean => type === 'storage_damaged';
    const chosen = id === DAMAGE_ID ? this.open().filter(isDamage) : this.#chosen(id);
    const changed = this.#acknowledge(chosen);
    if (id === undefined || id === DAMAGE_ID || chosen.some(isDamage)) this.#context.store.dismissDamage();
    return changed;
  }

  /** Without an id, all that need attention. */
  snooze(id?: string, minutes = this.#parts.preferences.current.notifications.snoozeMinutes): Alert[] {
    const alerts = this.#chosen(id).filter((alert) => (id ? alert.acknowledgedAt === null : needsAttention(alert)));
    return this.#silenced(this.#snoozeUntil(alerts, this.#context.clock.now() + minutes * MINUTE));
  }

  /** Presses one of an alert's own buttons. For an alert that is over, that does nothing. */
  act(id: string, action: AlertAction): void {
    const { cook, foods, lookout } = this.#parts;
    const [alert] = this.#chosen(id);
    if (!alert) return;
    if (!actionsOf(alert).includes(action))
      throw new Refusal('invalid_action', msg('refusal.alert.noSuchAction'), 'action');
    const actions: Record<AlertAction, () => unknown> = {
      advance: () => foods.advance(alert.foodId ?? '', alert.details.step?.id),
      end_cook: () => cook.end(),
      keep_watching: () => cook.keepWatching(true),
      resume: () => cook.resume(alert.details.occasion),
      mute_device: () => lookout.setReminder(alert.address, false),
    };
    this.#acknowledge([alert]);
    actions[action]();
  }

  /** Called at start-up: if the clock was set back while Pitwatch was down, a snooze could last for hours. */
  limitSnoozes(): void {
    const latest = this.#context.clock.now() + this.#parts.preferences.current.notifications.snoozeMinutes * MINUTE;
    this.#snoozeUntil(
      this.open().filter(({ snoozedUntil }) => snoozedUntil !== null && snoozedUntil > latest),
      latest,
    );
  }

  /** Pressing a beeping device's button acknowledges only what it beeps for: its own probes' target alerts. */
  deviceSilenced(address: string): void {
    this.#acknowledge(this.open().filter((alert) => alert.address === address && BEEPING.includes(alert.type)));
  }

  #acknowledge(alerts: readonly Alert[]): Alert[] {
    const { cook, lookout } = this.#parts;
    const [ofCook, others] = byOwner(alerts);
    return this.#silenced([
      ...(cook.recorder?.change((live, now) => live.acknowledge(ofCook, now)) ?? []),
      ...lookout.change((book, now) => book.acknowledge(others, now)),
    ]);
  }

  #snoozeUntil(alerts: readonly Alert[], snoozedUntil: number): Alert[] {
    const { cook, lookout } = this.#parts;
    const [ofCook, others] = byOwner(alerts);
    return [
      ...((ofCook.length > 0 && cook.recorder?.change((live) => live.alerts.change(ofCook, { snoozedUntil }))) || []),
      ...lookout.change((book) => book.change(others, { snoozedUntil })),
    ];
  }

  #silenced(alerts: Alert[]): Alert[] {
    for (const address of new Set(byOwner(alerts)[0].map((alert) => alert.address)))
      if (address) this.#context.fleet.silence(address);
    return alerts;
  }

  /** An alert that is already resolved is no error: its notification may still be on a phone. */
  #chosen(id: string | undefined): Alert[] {
    const open = this.open().filter((alert) => id === undefined || alert.id === id);
    if (id === undefined || open.length > 0) return open;
    if (this.#parts.lookout.hasRaised(id) || this.#context.store.alerts.has(id)) return [];
    throw new Refusal('alert_not_found', msg('refusal.alert.notFound'));
  }
}

const byOwner = (alerts: readonly Alert[]): [ofCook: Alert[], others: Alert[]] => [
  alerts.filter(({ cookId }) => cookId !== ''),
  alerts.filter(({ cookId }) => cookId === ''),
];
