import { ambientIndex, isAmbient } from '../../devices/measurement.ts';
import { type Cook, labelOf, type ProbeRef, targetOf } from '../cook.ts';
import { BOILING } from '../forecast/physics.ts';
import { boundsOf } from '../target.ts';
import type { ProbeHistory } from './probe-history.ts';

/** Whole words only: "smoked salmon" and "grilled chicken" are food. */
const PIT_NAME =
  /^(pit|grill|grate|smoker|oven|dome|ambient|air|bath|garraum|ofen|rost|deckel|wasserbad)( (temp\w*|probe|\d+))?$/i;
/** Nobody wants food done to within more than this. */
const WIDEST_FOOD_RANGE = 12;
/** A sensor that has never been this hot is on the patio. */
const LIT = 45;

function isDeclaredPit(cook: Cook, probe: ProbeRef): boolean {
  const target = targetOf(cook, probe);
  const bounds = target && boundsOf(target);
  if (target?.presetId?.startsWith('pit_') || PIT_NAME.test(labelOf(cook, probe)?.trim() ?? '')) return true;
  return !!bounds && (bounds.high > BOILING || bounds.high - (bounds.low ?? bounds.high) > WIDEST_FOOD_RANGE);
}

/** The temperature at which the food on a probe is done. `null` for a pit probe and for one without a target. */
export function goalOf(cook: Cook, probe: ProbeRef): number | null {
  const target = targetOf(cook, probe);
  const bounds = target && boundsOf(target);
  if (!bounds || isAmbient(probe.probeIndex) || isDeclaredPit(cook, probe)) return null;
  return bounds.low ?? bounds.high;
}

/** How good a probe is as the pit of some food; 0 for not at all. */
export function pitRank(cook: Cook, probe: ProbeRef, history: ProbeHistory, food: ProbeRef): number {
  const near = probe.address === food.address ? 1 : 0;
  if (isDeclaredPit(cook, probe) && targetOf(cook, probe)?.mode === 'range') return 8 + near;
  if (history.hottest < LIT) return 0;
  if (isDeclaredPit(cook, probe)) return 6 + near;
  if (near && probe.probeIndex === ambientIndex(food.probeIndex)) return 5;
  if (isAmbient(probe.probeIndex)) return 3 + near;
  return history.readsLikePit && !targetOf(cook, probe) ? 1 + near : 0;
}
