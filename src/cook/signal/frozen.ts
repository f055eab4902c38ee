import { HOUR, MINUTE } from '../../common/clock.ts';
import type { Point } from './series.ts';
import type { Signal } from './signal.ts';

// A thermometer can hang and go on sending its last numbers. A whole-degree probe in a stall, beside a controller, is
// rightly flat for hours, so flat numbers count only where they cannot be true.

const PIT_FLAT_MS = 30 * MINUTE;
const FOOD_FLAT_MS = 45 * MINUTE;
const FINE_FLAT_MS = 2 * HOUR;
/** A fire that nobody controls turns round at least this often in an hour, over at least this span. */
const LIVELY = { turns: 4, span: 3 };
/** No food stalls under this. */
const COOLEST_STALL = 55;
/** In the half hour before. Food that climbs like this does not stop dead. */
const CLIMB = 3;
/** Food this far under its pit must gain heat. */
const PIT_LEAD = 40;

export interface ProbeInUse {
  readonly signal: Signal;
  /** `heating`: in food that is meant to get hotter. */
  readonly use: 'pit' | 'heating' | 'other';
}

const before = ({ all, changedAt }: Signal, ms: number): Point[] => all.between(changedAt - ms, changedAt);

function wasLively(signal: Signal): boolean {
  const values = before(signal, HOUR).map(({ celsius }) => celsius);
  let [turns, direction, extreme] = [0, 0, values[0] ?? 0];
  for (const value of values) {
    const change = value - extreme;
    if (change * direction > 0) extreme = value;
    else if (Math.abs(change) >= LIVELY.span) [turns, direction, extreme] = [turns + 1, Math.sign(change), value];
  }
  return turns >= LIVELY.turns;
}

/** Whether it tells tenths of a degree apart, so that even a stall shows some noise. */
function isFine(signal: Signal): boolean {
  const values = [...new Set(before(signal, HOUR).map(({ celsius }) => celsius))];
  const steps = values.filter((value) => Math.abs(value * 10 - Math.round(value * 10)) < 0.01 && value % 1 !== 0);
  return steps.length >= 8 && steps.length > values.length / 2;
}

/** For how long none of a device's probes has changed. */
export const flatFor = (probes: readonly ProbeInUse[]): number =>
  Math.min(...probes.map(({ signal }) => (signal.all.last?.at ?? 0) - signal.changedAt));

/** `probes` are all of one device that give a temperature. */
export function isFrozen(probes: readonly ProbeInUse[]): boolean {
  const flatMs = flatFor(probes);
  if (probes.length === 0 || flatMs < PIT_FLAT_MS) return false;
  const pits = probes.filter(({ use }) => use === 'pit').map(({ signal }) => signal);
  const foods = probes.filter(({ use }) => use === 'heating').map(({ signal }) => signal);
  if (pits.some(wasLively)) return true;
  const shouldClimb = (food: Signal): boolean => {
    const celsius = food.celsius ?? Infinity;
    const climbed = celsius - (before(food, 30 * MINUTE)[0]?.celsius ?? celsius);
    return (
      celsius < COOLEST_STALL && (climbed >= CLIMB || pits.some((pit) => (pit.celsius ?? 0) >= celsius + PIT_LEAD))
    );
  };
  return (flatMs >= FOOD_FLAT_MS && foods.some(shouldClimb)) || (flatMs >= FINE_FLAT_MS && foods.some(isFine));
}
