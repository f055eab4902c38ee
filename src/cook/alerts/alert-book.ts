import { HOUR, MINUTE } from '../../common/clock.ts';
import { newId } from '../model/id.ts';
import { type Alert, isUnanswered, needsAttention, type Subject, subjectIdOf } from './alert.ts';
import type { Finding, Rule, Scenes, SubjectKind } from './rule.ts';
import { ALERT_KINDS, ALERT_TYPES, type AlertType } from './types.ts';

/** One subject, ready to be judged. */
export interface Case<Kind extends SubjectKind> {
  readonly kind: Kind;
  /** As `subjectIdOf` gives it for its alerts. */
  readonly id: string;
  readonly scene: Scenes[Kind];
  /** Whether anything is being read from it, so that its rules can have evidence. */
  readonly isRead: boolean;
  /** Whether the cook has nothing left to protect. */
  readonly isIdle: boolean;
  /** What it reads now, for an alert that gives no temperature of its own. */
  readonly celsius: number | null;
  describe(finding: Finding): Subject;
}

export interface AlertNews {
  /** New ones, and those that ring again. */
  readonly raised: Alert[];
  readonly changed: Alert[];
  /** Thrown by rules. The others went on. */
  readonly faults: unknown[];
}

/** Time to get to the pit, and time for what was done there to show. */
const MIN_QUIET_MS = 3 * MINUTE;
const TIME_TO_ACT_MS = 8 * MINUTE;
/** More than a reading flickers. */
const CLEARLY_BETTER = 3;
/** It takes more each time, up to this many times `worseBy`, or a fire that goes out would ring all the way down. */
const MAX_WORSE_FACTOR = 3;
/** An answered alarm speaks for its cause this long. It may be wrong, as for a pit probe that fell out, so not for ever. */
const COVERS_FOR_MS = 2 * HOUR;

/**
 * The life cycle of alerts. Rules only say how things stand; when an alert begins, rings again and ends is decided
 * here, the same for all of them. Its times are times of day.
 */
export class AlertBook {
  readonly #open = new Map<string, Alert>();
  /** By alert id: the latest level, and the best since the acknowledgement. */
  readonly #levels = new Map<string, { latest: number; best: number }>();
  /** These three move with the clock when it is set. */
  readonly #answeredAt = new Map<string, number>();
  readonly #recoveringAt = new Map<string, number>();
  readonly #passedSince = new Map<string, number>();
  #news: AlertNews = { raised: [], changed: [], faults: [] };

  constructor(open: readonly Alert[]) {
    for (const alert of open) this.#open.set(alert.id, alert);
  }

  /** Oldest first. */
  all(): Alert[] {
    return [...this.#open.values()];
  }

  /** Runs every rule for one subject. Without `mayRaise`, alerts can only end. */
  judge<Kind extends SubjectKind>(subject: Case<Kind>, now: number, mayRaise = true): void {
    const ofSubject = this.all().filter((alert) => subjectIdOf(alert) === subject.id);
    for (const type of ALERT_TYPES) {
      const rule: Rule<Kind> | undefined = ALERT_KINDS[type].rules[subject.kind];
      if (!rule) continue;
      try {
        // One that an earlier rule's alert has replaced is no longer open.
        const open = ofSubject.find((alert) => alert.type === type && this.#open.has(alert.id));
        const verdict = subject.isIdle && !ALERT_KINDS[type].whenIdle ? 'irrelevant' : rule(subject.scene);
        if (verdict === 'irrelevant' && open) this.resolve([open], now);
        else if (verdict === 'passed' && subject.isRead && open) this.#pass(open, now);
        else if (typeof verdict === 'object' && mayRaise) this.#hold(type, subject, verdict, open, now);
      } catch (fault) {
        this.#news.faults.push(fault);
      }
    }
  }

  acknowledge(alerts: readonly Alert[], now: number): Alert[] {
    return alerts
      .filter(({ acknowledgedAt }) => acknowledgedAt === null)
      .flatMap((alert) => {
        const level = this.#levels.get(alert.id)?.latest ?? alert.details.level;
        this.#levels.delete(alert.id);
        this.#answeredAt.set(alert.id, now);
        const details = level === undefined ? alert.details : { ...alert.details, level };
        return this.change([alert], { acknowledgedAt: now, snoozedUntil: null, details });
      });
  }

  endSnoozes(now: number): void {
    const over = this.all().filter(({ snoozedUntil }) => snoozedUntil !== null && snoozedUntil <= now);
    this.change(over, { snoozedUntil: null });
  }

  /** The clock was set by `ms`. A snooze may end early, but never late. */
  followClock(ms: number): void {
    for (const times of [this.#answeredAt, this.#recoveringAt, this.#passedSince]) {
      for (const [id, at] of times) times.set(id, at + ms);
    }
    for (const alert of ms < 0 ? this.all() : []) {
      if (alert.snoozedUntil !== null) this.change([alert], { snoozedUntil: alert.snoozedUntil + ms });
    }
  }

  resolve(alerts: readonly Alert[], now: number): void {
    this.change(alerts, { resolvedAt: now, snoozedUntil: null });
  }

  change(alerts: readonly Alert[], change: Partial<Alert>): Alert[] {
    const changed = alerts.map((alert) => this.#put({ ...alert, ...change }));
    this.#news.changed.push(...changed);
    return changed;
  }

  /** What has happened since the last call. */
  takeNews(): AlertNews {
    const news = this.#news;
    this.#news = { raised: [], changed: [], faults: [] };
    return news;
  }

  #put(alert: Alert): Alert {
    if (alert.resolvedAt === null) this.#open.set(alert.id, alert);
    else
      for (const map of [this.#open, this.#levels, this.#answeredAt, this.#recoveringAt, this.#passedSince])
        map.delete(alert.id);
    return alert;
  }

  #pass(alert: Alert, now: number): void {
    const isRinging = alert.severity === 'urgent' && alert.acknowledgedAt === null;
    const since = this.#passedSince.get(alert.id) ?? now;
    this.#passedSince.set(alert.id, since);
    if (ALERT_KINDS[alert.type].worseBy) this.#levels.set(alert.id, { latest: 0, best: 0 });
    if (isRinging || alert.severity === 'info' || Math.abs(now - since) >= (ALERT_KINDS[alert.type].settleMs ?? 0)) {
      this.resolve([alert], now);
    }
  }

  #hold(type: AlertType, subject: Case<SubjectKind>, finding: Finding, open: Alert | undefined, now: number): void {
    const { severity = ALERT_KINDS[type].severity, occasion, cause } = finding;
    const isEscalated = open?.severity !== 'urgent' && severity === 'urgent';
    // An alert from an earlier format has no occasion, and stands for whichever it is.
    if (open && !isEscalated && (open.details.occasion ?? occasion) === occasion) {
      this.#passedSince.delete(open.id);
      this.#followLevel(open, finding, subject, now);
      return;
    }
    if (open && open.snoozedUntil !== null && !isEscalated && severity !== 'urgent') return;
    const others =
      cause === undefined ? [] : this.all().filter((other) => other !== open && other.details.cause === cause);
    if (others.some((other) => severity !== 'urgent' || covers(other, now))) return;
    this.resolve([...(open ? [open] : []), ...others.filter((other) => other.severity !== 'urgent')], now);
    // What follows an alarm that nobody has answered must wake them too.
    const isStillRinging = open?.severity === 'urgent' && needsAttention(open);
    const alert: Alert = {
      ...subject.describe(finding),
      ...factsOf(finding, subject),
      ...{ id: newId(), type, severity: isStillRinging ? 'urgent' : severity },
      ...{ raisedAt: now, acknowledgedAt: null, snoozedUntil: null, resolvedAt: null },
    };
    this.#news.raised.push(this.#put(alert));
  }

  /** An acknowledgement covers what the user saw, and no more. */
  #followLevel(alert: Alert, finding: Finding, subject: Case<SubjectKind>, now: number): void {
    const [{ level }, { worseBy }] = [finding, ALERT_KINDS[alert.type]];
    if (worseBy === undefined) return;
    const known = this.#levels.get(alert.id);
    // A pit that climbs back after the lid is far from its limit for a while, and is no worse for that.
    if (level === undefined || level <= (known?.latest ?? -Infinity) - CLEARLY_BETTER)
      this.#recoveringAt.set(alert.id, now);
    if (level === undefined) return;
    const isRinging = isUnanswered(alert);
    const best = isRinging ? level : Math.min(known?.best ?? alert.details.level ?? level, level);
    this.#levels.set(alert.id, { latest: level, best });
    const { ringsAgain = 0 } = alert.details;
    const step = worseBy * Math.min(ringsAgain + 1, MAX_WORSE_FACTOR);
    // A snooze is a request for quiet, and whoever has just answered is on their way. It takes more to overrule that.
    const answeredAt = alert.acknowledgedAt === null ? null : (this.#answeredAt.get(alert.id) ?? alert.acknowledgedAt);
    const isBeingDealtWith = answeredAt === null || Math.abs(now - answeredAt) < TIME_TO_ACT_MS;
    const hasJustAnswered = Math.abs(now - (answeredAt ?? -Infinity)) < MIN_QUIET_MS;
    const isImproving = Math.abs(now - (this.#recoveringAt.get(alert.id) ?? -Infinity)) <= MINUTE;
    if (isRinging || hasJustAnswered || isImproving || level < best + step + (isBeingDealtWith ? 2 * worseBy : 0))
      return;
    const facts = factsOf(finding, subject);
    const details = { ...facts.details, ringsAgain: ringsAgain + 1, rangAgainAt: now };
    this.#levels.delete(alert.id);
    this.#news.raised.push(this.#put({ ...alert, ...facts, details, acknowledgedAt: null, snoozedUntil: null }));
  }
}

function covers({ severity, acknowledgedAt, raisedAt, details }: Alert, now: number): boolean {
  return (
    severity === 'urgent' &&
    (acknowledgedAt === null || Math.abs(now - (details.rangAgainAt ?? raisedAt)) < COVERS_FOR_MS)
  );
}

function factsOf(
  finding: Finding,
  subject: Case<SubjectKind>,
): Pick<Alert, 'subtype' | 'celsius' | 'percent' | 'details'> {
  const {
    severity: _severity,
    probe: _probe,
    subtype = null,
    celsius = subject.celsius,
    percent = null,
    level,
    ...details
  } = finding;
  return { subtype, celsius, percent, details: { ...details, ...(level !== undefined && { level }) } };
}
