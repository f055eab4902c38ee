import { type Alert, type Cook, goalOf, limitsOf, TOLERANCE } from './format-1.ts';
import { type Converted, exceededAt, newId, openAlert, type Subject, settingsOf } from './subjects.ts';

/** Format 1 armed a target again once its probe was about this far under it. */
const NEXT_PIECE = 15;
/** Alerts that only food on its way to done gets. */
const ON_THE_WAY = ['target_approaching', 'stall_started', 'stall_ended', 'pull_now'];
const UNCHANGED = ['target_exceeded', 'probe_out', 'probe_unplugged', 'rest_peak', 'running_late', ...ON_THE_WAY];

interface Progress {
  readonly dueAt: number | null;
  readonly offAt: number | null;
  /** Kept in its range, as in a water bath. */
  readonly isHeld: boolean;
  /** It got into its range or past it without a "done" alarm, and none is owed now. */
  readonly isPullSkipped: boolean;
  /** Its probe has been far colder since it was done. */
  readonly wasCold: boolean;
}

const COOKING: Progress = { dueAt: null, offAt: null, isHeld: false, isPullSkipped: false, wasCold: false };

/** Only the last target was kept. An alert for a lower one, as for a wrap, is not its "done". */
function progressOfEnded({ target, alerts }: Subject, goal: number): Progress {
  const reached = alerts.filter(({ type }) => type === 'target_reached');
  const done =
    reached.find((alert) => Math.abs((goalOf(alert.target) ?? Infinity) - goal) <= TOLERANCE) ??
    reached.findLast((alert) => (goalOf(alert.target) ?? -Infinity) > goal);
  if (!done) return COOKING;
  const peak = alerts.find(({ type, raisedAt }) => type === 'rest_peak' && raisedAt >= done.raisedAt);
  return { ...COOKING, dueAt: done.raisedAt, offAt: target?.mode === 'fixed' ? (peak?.raisedAt ?? null) : null };
}

function progressOfRunning(subject: Subject, { lastReadAt }: Cook): Progress {
  const { target, memory } = subject;
  const done = openAlert(subject, 'target_reached');
  const restedAt = openAlert(subject, 'rest_peak')?.raisedAt ?? null;
  if (!memory.reached) {
    if (!done) return COOKING;
    const isOnTheWay = ON_THE_WAY.some((type) => (openAlert(subject, type)?.raisedAt ?? 0) > done.raisedAt);
    if (isOnTheWay && done.acknowledgedAt !== null) return COOKING;
    return { ...COOKING, dueAt: done.raisedAt, offAt: restedAt, wasCold: true };
  }
  const exceeded = subject.alerts.find(({ type }) => type === 'target_exceeded');
  const dueAt = (done ?? exceeded)?.raisedAt ?? lastReadAt;
  if (target?.mode === 'fixed') return { ...COOKING, dueAt, offAt: restedAt };
  const isPullSkipped = done ? done.severity === 'info' : exceeded !== undefined;
  const isHeld = isPullSkipped || memory.low === 'tripped';
  return { ...COOKING, dueAt, offAt: isHeld ? dueAt : null, isHeld, isPullSkipped };
}

function phaseOf(subject: Subject, { dueAt, offAt, isHeld }: Progress): string {
  if (dueAt !== null) return isHeld ? 'holding' : offAt === null ? 'done' : 'finished';
  if (openAlert(subject, 'stall_started')) return 'stall';
  return openAlert(subject, 'stall_ended') ? 'finishing' : 'heating';
}

function memoryOf(subject: Subject, cook: Cook, { dueAt, wasCold }: Progress): Record<string, unknown> {
  const { alerts, memory: old } = subject;
  const answeredAt = (type: string): number | null => openAlert(subject, type)?.acknowledgedAt ?? null;
  const peak = openAlert(subject, 'rest_peak');
  const advice = peak ? alerts.findLast(({ type }) => type === 'pull_now') : openAlert(subject, 'pull_now');
  const [isDone, isFixed] = [dueAt !== null, subject.target?.mode === 'fixed'];
  const hasCooled = !isDone && old.low === 'tripped';
  const trough = wasCold ? Math.ceil((goalOf(subject.target) ?? 0) - NEXT_PIECE) : (old.trough ?? null);
  return {
    ...{ seen: old.seen, editedAt: null, blindSince: null, clockSet: null, movedAt: null, unsure: false, wasCold },
    answeredAt: isDone ? answeredAt('target_reached') : null,
    knownBlind: (answeredAt('probe_out') ?? answeredAt('probe_unplugged')) !== null,
    ...{ peak: null, cooledFrom: hasCooled ? old.peak : null },
    stalledAtCelsius: openAlert(subject, 'stall_started')?.celsius ?? null,
    stalls: alerts.filter(({ type }) => type === 'stall_started').length,
    advice: advice ? { celsius: advice.celsius ?? 0, at: advice.raisedAt } : null,
    exceededAt: exceededAt(subject, cook),
    restPeak: peak?.celsius ?? null,
    trough: isDone && isFixed ? trough : null,
    setBackAt: isDone && old.trough != null ? (old.setBackAt ?? null) : null,
  };
}

const stepOf = (action: string, fields: object) => ({
  ...{ id: newId(), action, temperature: null, minutes: null, above: null, text: null, wake: true },
  ...{ dueAt: null, doneAt: null, skippedAt: null },
  ...fields,
});

/** A range pulls at its bottom, and its top is the ceiling. */
export function convertFood(subject: Subject, cook: Cook, pit: Subject | undefined): Converted {
  const { id, probe, target } = subject;
  const goal = goalOf(target);
  const isRange = target !== null && limitsOf(target)?.low != null;
  const progress =
    goal === null ? COOKING : cook.isRunning ? progressOfRunning(subject, cook) : progressOfEnded(subject, goal);
  const { dueAt, offAt, isHeld, isPullSkipped } = progress;
  const temperature = isRange ? target.low : target?.value;
  const pull = stepOf('pull', { temperature, dueAt, skippedAt: isPullSkipped ? dueAt : null });
  const hold = stepOf('hold', { above: temperature });
  const phase = phaseOf(subject, progress);
  const row = {
    ...settingsOf(subject),
    steps: goal === null ? [] : isHeld ? [pull, hold] : [pull],
    below: isRange ? target.high : null,
    ...{ phase, started_at: cook.startedAt, off_at: offAt, ended_at: phase === 'finished' ? offAt : null },
    placements: [{ ...probe, from: cook.startedAt, to: null }],
  };
  const memory = memoryOf(subject, cook, progress);

  const carry = (alert: Alert): ReturnType<Converted['carry']> => {
    const buttonFor = ({ id, action }: typeof pull) => ({ step: { id, action, text: null } });
    const cause = `fire ${pit?.id ?? ''}`;
    switch (alert.type) {
      case 'target_approaching':
        return { details: { occasion: alert.subtype ?? 'low' } };
      case 'target_reached':
        return { details: dueAt === null ? {} : { ...buttonFor(pull), occasion: String(dueAt) } };
      case 'target_reminder':
        return { details: { occasion: `${memory.exceededAt} 1` } };
      case 'pull_now':
        return { details: buttonFor(pull) };
      case 'pit_too_cool':
        return { details: { cause } };
      // Food that fell under its range rang as a pit does.
      case 'pit_low':
        return isHeld
          ? { type: 'hold_low', details: { ...buttonFor(hold), cause: `hold ${id}` } }
          : { type: 'food_cooling', details: { cause, high: subject.memory.peak } };
      default:
        return UNCHANGED.includes(alert.type) ? { details: {} } : null;
    }
  };
  return { row, memory, carry };
}
