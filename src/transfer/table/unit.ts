import { MINUTE } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import type { Unit } from '../../common/temperature.ts';
import { type Message, msg, type Values } from '../../locales/message.ts';

/** One probe's numbers in order of time, in a unit that is not known. */
export interface Curve {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

export interface Inference {
  readonly unit: Unit;
  /** Tells the user the unit and the reason for it. */
  readonly notice: Message;
}

/** As °F this is well below freezing, where nothing that is cooked starts. */
const COLD = 25;
/** As °C this is as hot as food gets. */
const MAX_FOOD_C = 110;
/** As °C this is more than any grill holds for long. */
const MAX_PIT_C = 450;

interface Shape {
  readonly low: number;
  readonly peak: number;
  readonly median: number;
  /** It climbs as meat does, and not as a pit does. */
  readonly slow: boolean;
}

export function shapeOf(curve: Curve): Shape | null {
  // Some apps write 0 for an empty socket.
  const rows = [...curve.values.keys()].filter((row) => curve.values[row] !== 0);
  const values = rows.map((row) => curve.values[row] ?? 0);
  const sorted = Float64Array.from(values).sort();
  const [low, peak] = [sorted[0], sorted[Math.ceil((sorted.length - 1) * 0.98)]];
  if (low === undefined || peak === undefined) return null;
  const share = (part: number): number => low + (peak - low) * part;
  const timeAt = (place: number): number => curve.times[rows.at(place) ?? 0] ?? 0;
  const lowest = values.indexOf(low);
  const hot = values.findIndex((value, place) => place > lowest && value >= share(0.8));
  const leftCold = values.findLastIndex((value, place) => place < hot && value <= share(0.2));
  const climbMs = hot < 0 ? 0 : timeAt(hot) - timeAt(leftCold);
  const slow = climbMs >= Math.max(30 * MINUTE, (timeAt(-1) - timeAt(0)) / 5);
  return { low, peak, median: sorted[sorted.length >> 1] ?? low, slow };
}

/** Only where the other unit would make no sense as a cook. */
export function inferUnit(curves: readonly Curve[]): Inference | null {
  const shapes = curves.flatMap((curve) => shapeOf(curve) ?? []);
  const span = ({ low, peak }: Shape): Values => ({ low: Math.round(low), high: Math.round(peak) });
  const meatInF = shapes.find(({ low, peak, slow }) => slow && low > COLD && low < 100 && peak >= 125 && peak <= 220);
  const tooHot = shapes.find(({ median }) => median > MAX_PIT_C);
  const cold = shapes.filter(({ low, peak }) => low < COLD && low > -5 && peak > 45);
  const meatInC = cold.find(({ peak }) => peak <= MAX_FOOD_C);
  const pitInC = cold.find(({ slow }) => !slow);

  if (meatInC && (meatInF || tooHot)) return null;
  if (meatInF) return { unit: 'F', notice: msg('import.notice.unit.slowClimb', span(meatInF)) };
  if (tooHot) return { unit: 'F', notice: msg('import.notice.unit.tooHot', { value: Math.round(tooHot.median) }) };
  const inC = meatInC ?? pitInC;
  return inC ? { unit: 'C', notice: msg('import.notice.unit.coldStart', span(inC)) } : null;
}

export function unitQuestion(curves: readonly Curve[]): Refusal {
  let [low, high] = [Infinity, -Infinity];
  for (const { values } of curves)
    for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return new Refusal('ambiguous_unit', msg('import.question.unit', { low, high }));
}
