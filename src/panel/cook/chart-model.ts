import type { CookJson } from '../../api/views/cook.ts';
import { HOUR, MINUTE } from '../../common/clock.ts';
import type { ChartEvent, ChartModel, Level, Line } from '../chart/model.ts';
import { display, inUnit, shortDate, timeNear } from '../core/format.ts';
import { type FoodJson, foodName, memberName, nameInCook, type PitJson, type ProbeRef } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { timelineOf } from './events.ts';
import { celsiusOf, isPending, nextStep, pullCelsius, STEP_ICONS, stepName } from './plans.ts';
import { keyOf, type Overlay, type ProbeCurve } from './series.ts';

/** The most width that a forecast gets, as a multiple of the cook so far. More would squeeze the curves. */
const ROOM_FOR_FINISH = 2;
const ROOM_FOR_RANGE = 1.25;

export interface CookChartData {
  readonly cook: CookJson;
  readonly curves: readonly ProbeCurve[];
  lineStyleOf(probe: ProbeRef): number;
}

const shown = ({ values }: ProbeCurve): (number | null)[] =>
  values.map((value) => (value === null ? null : inUnit(value)));

function levelAt(celsius: number | null, text?: string): Level[] {
  return celsius === null ? [] : [{ value: inUnit(celsius), text }];
}

/** While it cooks, the steps to come. Afterwards, the whole plan. */
function marksOfFood(food: FoodJson, hasEnded: boolean): Pick<Line, 'levels' | 'finish'> {
  const steps = food.steps.filter((step) => hasEnded || (isPending(step) && (step.above === null || food.offAt)));
  const [finish, pull] = [food.outlook?.finish, pullCelsius(food)];
  const range = finish && { from: Date.parse(finish.earliestAt), to: Date.parse(finish.latestAt) };
  return {
    levels: [
      ...steps.flatMap((step) => levelAt(celsiusOf(food, step.temperature ?? step.above), stepName(step))),
      ...levelAt(celsiusOf(food, food.below)),
    ],
    finish: range && pull !== null ? { value: inUnit(pull), at: Date.parse(finish.at), range } : null,
  };
}

function marksOfPit(pit: PitJson): Pick<Line, 'levels' | 'band'> {
  const [low, high] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high)];
  return low === null || high === null
    ? { levels: levelAt(low ?? high) }
    : { band: { low: inUnit(low), high: inUnit(high) } };
}

function lineOf({ cook, lineStyleOf }: CookChartData, curve: ProbeCurve): Line {
  const isOwn = (probe: ProbeRef): boolean => keyOf(probe) === keyOf(curve);
  const pit = cook.pits.find(({ probe }) => isOwn(probe));
  const food = cook.foods.findLast(({ probes, placements }) => (cook.endedAt ? placements : probes).some(isOwn));
  return {
    key: keyOf(curve),
    name: nameInCook(cook, curve),
    lineStyle: lineStyleOf(curve),
    times: curve.times,
    values: shown(curve),
    ...(pit ? marksOfPit(pit) : food && marksOfFood(food, cook.endedAt !== null)),
  };
}

function expectedSteps({ foods }: CookJson): ChartEvent[] {
  return foods.flatMap((food) => {
    const [step, at] = [nextStep(food), food.next?.expectedAt];
    if (!step || !at || step.dueAt) return [];
    const text = t('panel.cook.chart.expected', { step: stepName(step), food: foodName(food) });
    return [{ at: Date.parse(at), icon: STEP_ICONS[step.action], text }];
  });
}

/** Moved to start at `from`. A line takes the style of the present line of the same name. */
function earlierLines({ cook, curves }: Overlay, from: number, present: readonly Line[]): Line[] {
  const shift = from - Date.parse(cook.startedAt);
  let freeStyle = Math.max(-1, ...present.map(({ lineStyle }) => lineStyle)) + 1;
  return curves.map((curve) => {
    const name = nameInCook(cook, curve);
    return {
      key: cook.id + keyOf(curve),
      name: `${name}, ${shortDate(cook.startedAt)}`,
      lineStyle: present.find((line) => line.name === name)?.lineStyle ?? freeStyle++,
      earlier: true,
      times: curve.times.map((at) => at + shift),
      values: shown(curve),
    };
  });
}

export function chartModel(data: CookChartData, overlay: Overlay | null, now: number): ChartModel {
  const { cook, curves } = data;
  const [from, end] = [Date.parse(cook.startedAt), cook.endedAt ? Date.parse(cook.endedAt) : now];
  const own = curves.filter(({ times }) => times.length > 0).map((curve) => lineOf(data, curve));
  const earlier = overlay ? earlierLines(overlay, from, own) : [];
  const within = (at: number, room: number): number => Math.min(at, end + Math.max((end - from) * room, HOUR / 2));
  const [expected, serveAt] = [expectedSteps(cook), cook.serveAt === null ? null : Date.parse(cook.serveAt)];
  const toCome = [...expected.map(({ at }) => at), serveAt ?? 0].map((at) => at + (at - from) / 50);
  const ends = [
    ...toCome.filter((at) => within(at, cook.endedAt ? 0 : ROOM_FOR_FINISH) === at),
    ...own.flatMap(({ finish }) =>
      finish
        ? [within(finish.at + (finish.at - from) / 20, ROOM_FOR_FINISH), within(finish.range.to, ROOM_FOR_RANGE)]
        : [],
    ),
    ...earlier.map(({ times }) => times.at(-1) ?? 0),
  ];
  return {
    whole: { from, to: Math.max(end, from + (cook.endedAt ? 1 : 5) * MINUTE, ...ends) },
    now: cook.endedAt ? null : now,
    unit: `°${display.unit}`,
    lines: [...own, ...earlier],
    events: [...timelineOf(cook), ...expected],
    serve: serveAt === null ? null : { at: serveAt, text: t('panel.cook.serveAt', { time: timeNear(serveAt, end) }) },
    gaps: cook.gaps.map((gap) => ({
      from: Date.parse(gap.from),
      to: gap.to ? Date.parse(gap.to) : end,
      text: t('panel.cook.chart.gap', { device: memberName(cook, gap.address) }),
    })),
  };
}
