import { HOUR, MINUTE } from '../../common/clock.ts';
import { type Alert, isPushed, isUnanswered, needsAttention, subjectIdOf } from '../../cook/alerts/alert.ts';
import { ALERT_KINDS } from '../../cook/alerts/types.ts';
import type { ShownProgress } from './progress.ts';

/** A phone gets 500 pushes a day, from the whole house. Past this many of ours, only what is new and urgent is quick. */
const THRIFTY_FROM = 150;
const SLOWEST_GAP_MS = 15 * MINUTE;
/** Progress stops earlier, to leave room for alarms. */
const PROGRESS_UNTIL = 100;
/** Repeats slow down when nobody has answered this many, and never stop. */
const QUICK_REPEATS = 24;
/** "Nearly done" is not worth telling later than this. */
const INFO_LIFE_MS = 15 * MINUTE;
const DAY = 24 * HOUR;

/** What one phone has been sent. It is stored as JSON, so its names are part of the file format. */
export interface Ledger {
  /** When each alert that the phone shows was last sent, by alert id. */
  readonly shown: Readonly<Record<string, number>>;
  /** When each kind of alert was last sent, for an hour. */
  readonly kinds: Readonly<Record<string, number>>;
  readonly lastAt: number;
  /** Pushes on the UTC day of `lastAt`. */
  readonly count: number;
  /** Since the last new urgent alert. */
  readonly repeats: number;
  readonly progress?: ShownProgress | undefined;
}

export const EMPTY_LEDGER: Ledger = { shown: {}, kinds: {}, lastAt: 0, count: 0, repeats: 0 };

const kindOf = (alert: Alert): string => `${alert.type} ${subjectIdOf(alert)}`;
const countOn = ({ lastAt, count }: Ledger, now: number): number =>
  Math.floor(lastAt / DAY) === Math.floor(now / DAY) ? count : 0;

export const hasRoomForProgress = (ledger: Ledger, now: number): boolean => countOn(ledger, now) < PROGRESS_UNTIL;

/** Ids of alerts that the phone shows and should not. */
export const outdatedAlerts = ({ shown }: Ledger, open: readonly Alert[]): string[] =>
  Object.keys(shown).filter((id) => !open.some((alert) => alert.id === id && isUnanswered(alert)));

/** Of the open alerts, the one that the phone should get next, and when. */
export function nextPush(
  ledger: Ledger,
  open: readonly Alert[],
  now: number,
  repeatMs: number,
): { alert: Alert; at: number } | null {
  const thrifty = countOn(ledger, now) >= THRIFTY_FROM;
  // A time in the future is from before the clock was set back.
  const past = (at = 0): number => (at > now ? 0 : at);
  const thriftyAt = thrifty ? Math.max(past(ledger.lastAt) + SLOWEST_GAP_MS, now) : now;

  const fresh = open
    .filter((alert) => !(alert.id in ledger.shown))
    .filter((alert) => needsAttention(alert) || (!thrifty && isWorthAQuietPush(alert, now)))
    .sort((a, b) => Number(b.severity === 'urgent') - Number(a.severity === 'urgent'))
    .map((alert) => {
      const isNews = alert.severity === 'urgent' && Math.abs(now - (ledger.kinds[kindOf(alert)] ?? 0)) > HOUR;
      return { alert, at: isNews ? now : thriftyAt };
    });

  // Ringing alerts take turns, so that six of them use no more pushes than one.
  const sentAt = ({ id }: Alert): number => past(ledger.shown[id]);
  const ringing = open
    .filter((alert) => alert.id in ledger.shown && alert.severity === 'urgent' && needsAttention(alert))
    .filter(({ type, raisedAt }) => now - raisedAt < (ALERT_KINDS[type].ringsForMs ?? Infinity))
    .sort((a, b) => sentAt(a) - sentAt(b));
  const gapMs = ledger.repeats < QUICK_REPEATS ? repeatMs : Math.max(repeatMs, SLOWEST_GAP_MS);
  const repeatAt = Math.max(Math.max(...ringing.map(sentAt)) + gapMs, thriftyAt);
  const repeat = ringing.slice(0, 1).map((alert) => ({ alert, at: repeatAt }));

  return [...fresh, ...repeat].sort((a, b) => Math.max(a.at, now) - Math.max(b.at, now))[0] ?? null;
}

const isWorthAQuietPush = (alert: Alert, now: number): boolean =>
  alert.severity === 'info' && isPushed(alert) && isUnanswered(alert) && now - alert.raisedAt < INFO_LIFE_MS;

export const afterPush = (ledger: Ledger, now: number): Ledger => ({
  ...ledger,
  lastAt: now,
  count: countOn(ledger, now) + 1,
});

export function afterAlertPush(ledger: Ledger, alert: Alert, now: number): Ledger {
  const recentKinds = Object.entries(ledger.kinds).filter(([, at]) => Math.abs(now - at) <= HOUR);
  const isRepeat = alert.id in ledger.shown;
  return {
    ...afterPush(ledger, now),
    shown: { ...ledger.shown, [alert.id]: now },
    kinds: { ...Object.fromEntries(recentKinds), [kindOf(alert)]: now },
    repeats: isRepeat ? ledger.repeats + 1 : alert.severity === 'urgent' ? 0 : ledger.repeats,
  };
}

/** The times of the last pushes go back with the clock, or the next repeat would come late. */
export function afterSetBack(ledger: Ledger, ms: number): Ledger {
  const { shown, lastAt } = ledger;
  return {
    ...ledger,
    shown: Object.fromEntries(Object.entries(shown).map(([id, at]) => [id, at - ms])),
    lastAt: lastAt - ms,
  };
}

export function afterClear(ledger: Ledger, alertId: string): Ledger {
  const { [alertId]: _, ...shown } = ledger.shown;
  return { ...ledger, shown };
}
