import type { Target } from '../model/target.ts';
import type { Details, Severity } from './rule.ts';
import { ALERT_KINDS, type AlertAction, type AlertType } from './types.ts';

/** What an alert is about, with the names that it had then. */
export interface Subject {
  /** Empty for an alert that belongs to no cook. */
  readonly cookId: string;
  /** Empty for one that belongs to no device. */
  readonly address: string;
  readonly deviceName: string | null;
  /** `null` for an alert about no single probe. */
  readonly probeIndex: number | null;
  readonly foodId: string | null;
  readonly pitId: string | null;
  readonly timerId: string | null;
  /** The name of the food, the pit or the timer, if it has one. */
  readonly label: string | null;
  readonly target: Target | null;
}

export const NO_SUBJECT: Subject = {
  ...{ cookId: '', address: '', deviceName: null, probeIndex: null },
  ...{ foodId: null, pitId: null, timerId: null, label: null, target: null },
};

/** What the life cycle keeps. It is stored as JSON, so its names are part of the file format. */
export interface LifeCycle {
  readonly occasion?: string;
  readonly cause?: string;
  /** How bad it was when it last rang, or when it was acknowledged. */
  readonly level?: number;
  /** How often it has rung again because things got worse, and when it last did. */
  readonly ringsAgain?: number;
  readonly rangAgainAt?: number;
}

export interface Alert extends Subject {
  readonly id: string;
  readonly type: AlertType;
  readonly subtype: 'high' | null;
  readonly severity: Severity;
  readonly celsius: number | null;
  readonly percent: number | null;
  readonly details: Details & LifeCycle;
  readonly raisedAt: number;
  /** Goes back to `null` when things get clearly worse. */
  readonly acknowledgedAt: number | null;
  /** Goes back to `null` when the snooze runs out. */
  readonly snoozedUntil: number | null;
  /** Set once its cause has passed, a newer alert has replaced it, or the cook has ended. */
  readonly resolvedAt: number | null;
}

export const subjectIdOf = ({ timerId, foodId, pitId, address }: Subject): string =>
  timerId ?? foodId ?? pitId ?? address;

export const isUnanswered = ({ acknowledgedAt, snoozedUntil }: Alert): boolean =>
  acknowledgedAt === null && snoozedUntil === null;

/** Whether someone should still be told. */
export const needsAttention = (alert: Alert): boolean =>
  alert.severity !== 'info' && isUnanswered(alert) && alert.resolvedAt === null;

export const isPushed = ({ type, details }: Alert): boolean => !ALERT_KINDS[type].quiet && !details.quiet;

export const actionsOf = ({ type, details }: Alert): AlertAction[] => [
  ...(details.step ? (['advance'] as const) : []),
  ...(ALERT_KINDS[type].actions ?? []),
];
