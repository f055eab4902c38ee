import { HOUR, MINUTE } from '../../common/clock.ts';
import type { Rules, Severity } from './rule.ts';
import { allDone } from './rules/all-done.ts';
import { cookEnded } from './rules/cook-ended.ts';
import { deviceFrozen } from './rules/device-frozen.ts';
import { deviceLost } from './rules/device-lost.ts';
import { fireDying } from './rules/fire-dying.ts';
import { foodCooling } from './rules/food-cooling.ts';
import { holdEnding } from './rules/hold-ending.ts';
import { holdLow } from './rules/hold-low.ts';
import { lidOpen } from './rules/lid-open.ts';
import { noProbe } from './rules/no-probe.ts';
import { nothingWatching } from './rules/nothing-watching.ts';
import { pitLow } from './rules/pit-low.ts';
import { pitRunaway } from './rules/pit-runaway.ts';
import { pitTooCool } from './rules/pit-too-cool.ts';
import { probeOut } from './rules/probe-out.ts';
import { probeUnplugged } from './rules/probe-unplugged.ts';
import { pullNow } from './rules/pull-now.ts';
import { restPeak } from './rules/rest-peak.ts';
import { runningLate } from './rules/running-late.ts';
import { stallEnded, stallStarted } from './rules/stall.ts';
import { stepDue } from './rules/step-due.ts';
import { storageDamaged, storageFailing } from './rules/storage.ts';
import { batteryLow, propaneLow } from './rules/supplies.ts';
import { targetApproaching } from './rules/target-approaching.ts';
import { targetExceeded } from './rules/target-exceeded.ts';
import { targetReached } from './rules/target-reached.ts';
import { targetReminder } from './rules/target-reminder.ts';
import { timerComplete } from './rules/timer-complete.ts';
import { tooWarm } from './rules/too-warm.ts';

/** What the user can answer, beside Acknowledge and Snooze. */
export const ALERT_ACTIONS = ['advance', 'end_cook', 'keep_watching', 'resume', 'mute_device'] as const;
export type AlertAction = (typeof ALERT_ACTIONS)[number];

export interface AlertKind {
  /** By the subjects that it can be about. A rule also says what ends its alert. */
  readonly rules: Rules;
  /** Unless a finding has another. */
  readonly severity: Severity;
  /** It stays in the timeline, and is never pushed. */
  readonly quiet?: true;
  /** It rings again after an acknowledgement once its level has risen by this much. Temperatures are °C. */
  readonly worseBy?: number;
  /** Unless it is ringing, it ends only when its cause has been gone this long, so that a swing is one trouble. */
  readonly settleMs?: number;
  /** It can come, and go on, when the last food is finished. */
  readonly whenIdle?: true;
  /** Unanswered, it stops ringing after this long. */
  readonly ringsForMs?: number;
  readonly actions?: readonly AlertAction[];
}

const SETTLE_MS = 20 * MINUTE;

/** Every type of alert. One reading that raises several raises them in this order. */
const TABLE = {
  target_approaching: { rules: targetApproaching, severity: 'info' },
  target_reached: { rules: targetReached, severity: 'urgent', whenIdle: true },
  target_exceeded: { rules: targetExceeded, severity: 'urgent', worseBy: 15, settleMs: SETTLE_MS },
  target_reminder: { rules: targetReminder, severity: 'warning' },
  step_due: { rules: stepDue, severity: 'urgent', whenIdle: true },
  too_warm: { rules: tooWarm, severity: 'urgent', worseBy: 5, settleMs: SETTLE_MS },
  hold_low: { rules: holdLow, severity: 'urgent', worseBy: 10, settleMs: SETTLE_MS },
  hold_ending: { rules: holdEnding, severity: 'warning' },
  pit_low: { rules: pitLow, severity: 'urgent', worseBy: 10, settleMs: SETTLE_MS },
  fire_dying: { rules: fireDying, severity: 'warning', worseBy: 15, settleMs: SETTLE_MS },
  pit_runaway: { rules: pitRunaway, severity: 'urgent', worseBy: 50, settleMs: SETTLE_MS },
  lid_open: { rules: lidOpen, severity: 'info', quiet: true },
  food_cooling: { rules: foodCooling, severity: 'urgent', worseBy: 10 },
  pit_too_cool: { rules: pitTooCool, severity: 'warning', settleMs: SETTLE_MS },
  probe_unplugged: { rules: probeUnplugged, severity: 'urgent' },
  probe_out: { rules: probeOut, severity: 'urgent' },
  no_probe: { rules: noProbe, severity: 'warning' },
  stall_started: { rules: stallStarted, severity: 'info' },
  stall_ended: { rules: stallEnded, severity: 'info', quiet: true },
  pull_now: { rules: pullNow, severity: 'warning' },
  rest_peak: { rules: restPeak, severity: 'info', whenIdle: true },
  running_late: { rules: runningLate, severity: 'warning' },
  device_lost: { rules: deviceLost, severity: 'urgent' },
  device_frozen: { rules: deviceFrozen, severity: 'urgent' },
  battery_low: { rules: batteryLow, severity: 'warning', whenIdle: true },
  propane_low: { rules: propaneLow, severity: 'warning', whenIdle: true },
  timer_complete: { rules: timerComplete, severity: 'urgent', whenIdle: true },
  all_done: { rules: allDone, severity: 'info', whenIdle: true, actions: ['end_cook', 'keep_watching'] },
  nothing_watching: { rules: nothingWatching, severity: 'warning', actions: ['mute_device'] },
  cook_ended: { rules: cookEnded, severity: 'warning', actions: ['resume'] },
  storage_failing: { rules: storageFailing, severity: 'warning', settleMs: HOUR },
  // Nobody knows whether a cook was running, so the alarm for one that may be lost does not ring for ever.
  storage_damaged: { rules: storageDamaged, severity: 'warning', ringsForMs: 2 * HOUR },
} satisfies Record<string, AlertKind>;

export type AlertType = keyof typeof TABLE;
export const ALERT_KINDS: Readonly<Record<AlertType, AlertKind>> = TABLE;
export const ALERT_TYPES = Object.keys(TABLE) as [AlertType, ...AlertType[]];
