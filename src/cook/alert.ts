import type { Target } from './target.ts';

/** `urgent` should wake the cook, `warning` should be seen soon, and `info` asks for nothing. */
export const SEVERITIES = ['info', 'warning', 'urgent'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const ALERT_TYPES = [
  'target_approaching',
  'target_reached',
  'target_exceeded',
  'target_reminder',
  'pit_low',
  'device_lost',
  'probe_unplugged',
  'battery_low',
  'propane_low',
  'timer_complete',
  'probe_out',
  'stall_started',
  'stall_ended',
  'lid_open',
  'fire_dying',
  'pit_too_cool',
  'pull_now',
  'rest_peak',
  'running_late',
] as const;
export type AlertType = (typeof ALERT_TYPES)[number];

/** What a rule has found. */
export interface Finding {
  readonly type: AlertType;
  readonly severity: Severity;
  /** `high`: approaching the top of a range. */
  readonly subtype?: 'high';
  readonly celsius?: number;
  /** Of a battery or of propane. */
  readonly percent?: number;
}

export interface Alert {
  readonly id: string;
  readonly cookId: string;
  readonly type: AlertType;
  readonly subtype: 'high' | null;
  readonly severity: Severity;
  readonly address: string;
  readonly deviceName: string | null;
  /** `null` for an alert about the whole device. */
  readonly probeIndex: number | null;
  /** What is on the probe, if the user has said. */
  readonly label: string | null;
  readonly target: Target | null;
  readonly celsius: number | null;
  readonly percent: number | null;
  readonly raisedAt: number;
  readonly acknowledgedAt: number | null;
  /** Goes back to `null` when the snooze runs out. */
  readonly snoozedUntil: number | null;
  /** Set once its cause has passed, a newer alert has replaced it, or the cook has ended. */
  readonly resolvedAt: number | null;
}

/** Whether someone should still be told. */
export const needsAttention = ({ severity, acknowledgedAt, snoozedUntil, resolvedAt }: Alert): boolean =>
  severity !== 'info' && acknowledgedAt === null && snoozedUntil === null && resolvedAt === null;
