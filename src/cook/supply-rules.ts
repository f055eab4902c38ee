import type { Reading } from '../fleet/types.ts';
import type { AlertType, Finding } from './alert.ts';

const BATTERY = { low: 15, replaced: 30 };
/** The sensor counts in quarters and flickers between two of them, so only a new tank ends the alert. */
const PROPANE = { low: 25, replaced: 75 };

/** Judges battery and propane. A grill with no propane sensor reads 0, so 0 counts only after a real level. */
export function judgeSupplies(
  { battery, propane }: Reading,
  propaneSeen: boolean,
): { findings: Finding[]; passed: AlertType[] } {
  const findings: Finding[] = [];
  const passed: AlertType[] = [];
  const supplies = [
    { type: 'battery_low', percent: battery, ...BATTERY },
    { type: 'propane_low', percent: propaneSeen ? propane : null, ...PROPANE },
  ] as const;
  for (const { type, percent, low, replaced } of supplies) {
    if (percent === null) continue;
    if (percent <= low) findings.push({ type, severity: 'warning', percent });
    if (percent >= replaced) passed.push(type);
  }
  return { findings, passed };
}
