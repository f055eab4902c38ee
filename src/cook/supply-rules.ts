import type { Reading } from '../fleet/types.ts';
import type { AlertType, Finding } from './alert.ts';

const BATTERY = { low: 15, replaced: 30 };
/** The sensor counts in quarters and flickers between two of them, so only a new tank ends the alert. */
const PROPANE = { low: 25, replaced: 75 };

/** Judges battery and propane. A grill with no propane sensor reads 0, so 0 counts only after a real level. */
export function judgeSupplies(
  { battery, batteryLow, propane }: Reading,
  propaneSeen: boolean,
): { findings: Finding[]; passed: AlertType[] } {
  const findings: Finding[] = [];
  const passed: AlertType[] = [];
  // A device that judges its own battery knows better than a percentage does.
  const ownVerdict = batteryLow ?? null;
  if (ownVerdict === false) passed.push('battery_low');
  if (ownVerdict)
    findings.push({ type: 'battery_low', severity: 'warning', ...(battery !== null && { percent: battery }) });
  const supplies = [
    { type: 'battery_low', percent: ownVerdict === null ? battery : null, ...BATTERY },
    { type: 'propane_low', percent: propaneSeen ? propane : null, ...PROPANE },
  ] as const;
  for (const { type, percent, low, replaced } of supplies) {
    if (percent === null) continue;
    if (percent <= low) findings.push({ type, severity: 'warning', percent });
    if (percent >= replaced) passed.push(type);
  }
  return { findings, passed };
}
