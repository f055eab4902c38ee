import { isDeepStrictEqual } from 'node:util';
import { Channel } from '../../common/channel.ts';
import { type Cancel, type Clock, MINUTE, SECOND, watchForJumps } from '../../common/clock.ts';
import { Refusal, textOf } from '../../common/errors.ts';
import type { Log } from '../../common/log.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Document, Operations } from '../../operations/operations.ts';
import type { HomeAssistantConnection } from '../connection.ts';
import { isPhone } from '../home-facts.ts';
import type { Session } from '../session.ts';
import type { Errand } from './errands.ts';
import { errandsOf } from './errands.ts';
import {
  alertNotification,
  BUTTON_EVENT,
  clearNotification,
  type Notification,
  parseAction,
  plainNotification,
  type Style,
  TEST_ID,
} from './notification.ts';
import { afterSetBack, EMPTY_LEDGER, type Ledger } from './schedule.ts';

const RETRY_MS = 30 * SECOND;
/** Also how soon a jump of the clock is noticed. */
const LONGEST_SLEEP_MS = MINUTE;

export interface NotifierOptions {
  readonly operations: Operations;
  readonly connection: HomeAssistantConnection;
  readonly clock: Clock;
  readonly log: Log;
  panelPath(): string | null;
}

/**
 * Keeps every phone in step with the open alerts. There is no queue: what a phone is owed follows from the stored
 * alerts and its stored ledger, so it survives any restart, and an alert that has passed is never sent late.
 */
export class Notifier {
  /** Tells that `failures` has changed. */
  readonly changes = new Channel();
  readonly #options: NotifierOptions;
  readonly #ledgers: Document<Record<string, Ledger>>;
  /** A slow service holds up no other. */
  readonly #busy = new Set<string>();
  readonly #retryAt = new Map<string, number>();
  readonly #failures = new Map<string, Message>();
  readonly #subscriptions: Cancel[];
  readonly #takeJump: () => number;
  #cancelTimer: Cancel = () => {};
  #queued = false;
  #stopped = false;

  constructor(options: NotifierOptions) {
    this.#options = options;
    const { operations, connection } = options;
    this.#ledgers = operations.document('notifications');
    this.#takeJump = watchForJumps(options.clock);
    const retryNow = (): void => {
      this.#retryAt.clear();
      this.#reviewSoon();
    };
    this.#subscriptions = [
      operations.events.changes.listen(() => this.#reviewSoon()),
      operations.events.alertsRaised.listen(retryNow),
      connection.changes.listen(retryNow),
    ];
  }

  /** Why the last push to a service failed, until one goes through. */
  get failures(): ReadonlyMap<string, Message> {
    return this.#failures;
  }

  listenForButtons(session: Session): Promise<void> {
    return session.onEvent(BUTTON_EVENT, ({ action }) => {
      const { operations, log } = this.#options;
      const pressed = parseAction(action);
      try {
        if (pressed?.id === TEST_ID) this.#clearTestAlarm(session);
        else if (pressed?.command === 'acknowledge' || pressed?.command === 'snooze')
          operations.alerts[pressed.command](pressed.id);
        else if (pressed) operations.alerts.act(pressed.id, pressed.command);
      } catch (err) {
        // The alert may be of a discarded cook, or of another Pitwatch.
        if (!(err instanceof Refusal)) log.error({ err }, 'A button of a notification failed');
      }
    });
  }

  /** Gives the services that took it. */
  async sendTestAlarm(): Promise<string[]> {
    const { operations, connection } = this.#options;
    const { session } = connection;
    if (!session) throw new Refusal('unavailable', connection.health.current.text);
    const services = operations.home.recipients().map(({ service }) => service);
    if (services.length === 0) throw new Refusal('unavailable', msg('push.test.noRecipient'));
    const t = translatorFor(operations.home);
    const words = { title: t('push.test.title'), message: t('push.test.body') };
    const alarm = alertNotification(TEST_ID, 'urgent', words, this.#style());
    const taken = await Promise.all(
      services.map((service) =>
        this.#send(session, service, () => (isPhone(service) ? alarm : plainNotification(words))),
      ),
    );
    if (taken.includes(true)) return services.filter((_, position) => taken[position]);
    const list = [...this.#failures]
      .filter(([service]) => services.includes(service))
      .map(([service, cause]) => msg('push.test.failure', { service, cause }));
    throw new Refusal('unavailable', msg('push.test.failed', { failures: { list } }));
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of [...this.#subscriptions, this.#cancelTimer]) cancel();
  }

  #clearTestAlarm(session: Session): void {
    for (const { service, isPhone } of this.#options.operations.home.recipients()) {
      if (isPhone) void this.#send(session, service, () => clearNotification(TEST_ID));
    }
  }

  #style(): Style {
    const { operations, panelPath } = this.#options;
    const { critical, snoozeMinutes } = operations.preferences.current.notifications;
    return { household: operations.home, critical, snoozeMinutes, panelPath: panelPath() };
  }

  #ledgerOf(service: string): Ledger {
    return this.#ledgers.get()?.[service] ?? EMPTY_LEDGER;
  }

  /** Once the operation that is under way has finished. */
  #reviewSoon(): void {
    if (this.#queued) return;
    this.#queued = true;
    queueMicrotask(() => {
      this.#queued = false;
      this.#review();
    });
  }

  #review(): void {
    const { operations, connection, clock } = this.#options;
    const { session } = connection;
    this.#cancelTimer();
    if (this.#stopped) return;
    this.#followClock();
    if (!session) return;
    const situation = { operations, style: this.#style(), now: clock.now() };
    let sleepMs = LONGEST_SLEEP_MS;
    for (const { service } of operations.home.facts.notifyServices) {
      if (this.#busy.has(service)) continue;
      const pauseMs = (this.#retryAt.get(service) ?? 0) - clock.elapsed();
      const errands = errandsOf(service, this.#ledgerOf(service), situation);
      const waits = errands.map(({ dueAt }) => Math.max(dueAt - situation.now, pauseMs));
      const due = errands[waits.findIndex((waitMs) => waitMs <= 0)];
      if (due) void this.#run(session, service, due);
      else sleepMs = Math.min(sleepMs, ...waits);
    }
    this.#cancelTimer = clock.after(sleepMs, () => this.#review());
  }

  #followClock(): void {
    const jumpMs = this.#takeJump();
    if (jumpMs >= 0) return;
    const ledgers = Object.entries(this.#ledgers.get() ?? {});
    this.#ledgers.set(Object.fromEntries(ledgers.map(([service, ledger]) => [service, afterSetBack(ledger, -jumpMs)])));
  }

  async #run(session: Session, service: string, errand: Errand): Promise<void> {
    const { clock } = this.#options;
    this.#busy.add(service);
    const sent = await this.#send(session, service, errand.notification);
    this.#busy.delete(service);
    if (this.#stopped) return;
    if (sent)
      this.#ledgers.set({ ...this.#ledgers.get(), [service]: errand.done(this.#ledgerOf(service), clock.now()) });
    else if (session === this.#options.connection.session) this.#retryAt.set(service, clock.elapsed() + RETRY_MS);
    this.#reviewSoon();
  }

  /** A fault in making the notification is a failure like any other: shown in the health, and tried again. */
  async #send(session: Session, service: string, make: () => Notification | null): Promise<boolean> {
    let failure: Message | undefined;
    try {
      const notification = make();
      if (!notification) return true;
      await session.send({ type: 'call_service', domain: 'notify', service, service_data: notification });
      this.#options.log.debug(`Sent to ${service}: ${notification.title ?? notification.message}`);
    } catch (error) {
      failure = textOf(error);
    }
    if (this.#stopped) return false;
    if (!isDeepStrictEqual(failure, this.#failures.get(service))) {
      if (failure === undefined) this.#failures.delete(service);
      else this.#failures.set(service, failure);
      this.changes.emit();
    }
    return failure === undefined;
  }
}
