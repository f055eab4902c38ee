import type { CookJson } from '../../api/views/cook.ts';
import type { OutlookJson } from '../../api/views/outlook.ts';
import { HOUR, MINUTE } from '../../common/clock.ts';
import type { ChartModel, Line } from '../chart/model.ts';
import { display, inUnit, shortDate } from '../core/format.ts';
import { limitsOf, memberName, nameInCook, type ProbeRef } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { timelineOf } from './events.ts';
import { keyOf, type Overlay, type ProbeCurve } from './series.ts';

/** The most width that a forecast gets, as a multiple of the cook so far. More would squeeze the curves. */
const ROOM_FOR_FINISH = 2;
const ROOM_FOR_RANGE = 1.25;

export interface CookChartData {
  readonly cook: CookJson;
  readonly curves: readonly ProbeCurve[];
  lineStyleOf(probe: ProbeRef): number;
  outlookOf?(probe: ProbeRef): OutlookJson | null;
}

const shown = ({ values }: ProbeCurve): (number | null)[] =>
  values.map((value) => (value === null ? null : inUnit(value)));

function lineOf({ cook, lineStyleOf, outlookOf }: CookChartData, curve: ProbeCurve): Line {
  const limits = limitsOf(cook.targets.find((target) => keyOf(target) === keyOf(curve)));
  const finish = outlookOf?.(curve)?.finish;
  return {
    key: keyOf(curve),
    name: nameInCook(cook, curve),
    lineStyle: lineStyleOf(curve),
    times: curve.times,
    values: shown(curve),
    limits: limits && { low: limits.low === null ? null : inUnit(limits.low), high: inUnit(limits.high) },
    finish: finish && {
      at: Date.parse(finish.at),
      range: { from: Date.parse(finish.earliestAt), to: Date.parse(finish.latestAt) },
    },
  };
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
  const ends = [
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
    events: timelineOf(cook),
    gaps: cook.gaps.map((gap) => ({
      from: Date.parse(gap.from),
      to: gap.to ? Date.parse(gap.to) : end,
      text: t('panel.cook.chart.gap', { device: memberName(cook, gap.address) }),
    })),
  };
}
