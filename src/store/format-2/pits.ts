import { type Alert, type Cook, limitsOf } from './format-1.ts';
import { type Converted, exceededAt, openAlert, type Subject, settingsOf } from './subjects.ts';

export function convertPit(subject: Subject, cook: Cook): Converted {
  const { id, probe, target, memory: old } = subject;
  const limits = target && limitsOf(target);
  const isRange = limits?.low != null;
  const [low, high] = isRange ? [target?.low, target?.high] : [null, limits && target?.value];
  const fire = openAlert(subject, 'fire_dying');
  const fireCelsius = fire?.celsius == null ? null : Math.round(fire.celsius);
  const isAnnounced = openAlert(subject, 'target_reached') !== undefined;
  // A pit that went past its range without stopping counted as having reached it, and was never announced.
  const overshot = isRange && old.reached && !isAnnounced;
  const memory = {
    ...{ seen: old.seen || !target, editedAt: null, reached: (old.reached || isAnnounced) && !overshot, overshot },
    ...{ high: old.high, low: isRange ? old.low : 'warming', peak: old.peak, peakAt: old.peakAt ?? null },
    exceededAt: exceededAt(subject, cook),
    ...{ failedUnder: isRange ? null : fireCelsius, fallingAt: isRange ? fireCelsius : null, ranAwayOver: null },
  };

  const carry = (alert: Alert): ReturnType<Converted['carry']> => {
    const cause = `fire ${id}`;
    switch (alert.type) {
      case 'target_approaching':
        return { details: { occasion: alert.subtype ?? 'low' } };
      case 'target_exceeded':
        // A fixed target rang when it was reached. That alarm stands for this one, which would now ring too.
        return alert.severity === 'info'
          ? { details: {}, severity: 'urgent', acknowledged_at: alert.acknowledgedAt ?? alert.raisedAt }
          : { details: {} };
      case 'target_reminder':
        return { details: { occasion: `${memory.exceededAt} 1` } };
      case 'pit_low':
        return { details: { cause } };
      case 'fire_dying':
        return { details: { cause, occasion: isRange ? 'falling' : 'failed' } };
      default:
        return ['target_reached', 'lid_open', 'probe_unplugged'].includes(alert.type) ? { details: {} } : null;
    }
  };
  return { row: { ...settingsOf(subject), probe, low, high, guessed: !target }, memory, carry };
}
