import { isIdle } from '../../progress/duty.ts';
import type { Rules, Verdict } from '../rule.ts';

const BATTERY = { low: 15, replaced: 30 };
/** The sensor counts in quarters and flickers between two of them, so only a new tank ends the alert. */
const PROPANE = { low: 25, replaced: 75 };

function judge(percent: number | null | undefined, { low, replaced }: typeof BATTERY): Verdict {
  if (percent == null) return 'unknown';
  return percent <= low ? { percent } : percent >= replaced ? 'passed' : 'unknown';
}

// Between two batches neither is raised, and one that is open stays, so that it is not told again.
export const batteryLow: Rules = {
  device({ cook, reading }) {
    if (isIdle(cook)) return 'unknown';
    // A device that judges its own battery knows better than a percentage does.
    if (reading?.batteryLow == null) return judge(reading?.battery, BATTERY);
    return reading.batteryLow
      ? { percent: reading.battery, ...(reading.battery === null && { wording: 'battery_flat' }) }
      : 'passed';
  },
};

export const propaneLow: Rules = {
  device: ({ cook, reading, memory }) => judge(memory.propaneSeen && !isIdle(cook) ? reading?.propane : null, PROPANE),
};
