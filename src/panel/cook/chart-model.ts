import type { CookJson } from '../../api/views/cook.ts';
import type { OutlookJson } from '../../api/views/outlook.ts';
import { HOUR, MINUTE } from '../../common/clock.ts';
import type { ChartModel, Line } from '../chart/model.ts';
import { display, inUnit, shortDate } from '../core/format.ts';
import { limitsOf, memberName, nameInCook, type ProbeRef } from '../core/names.ts';
import { texts } from '../core/texts.ts';
import { happeningsOf } from './happenings.ts';
import { keyOf, type Overlay, type ProbeCurve } from './series.ts';

const t = texts({ gap: ['No readings from {device}', 'Keine Messwerte von {device}'] });

/** How many times the room of the cook so far a forecast may take, so that the curves stay readable. */
const ROOM_FOR_FINISH = 2;
const ROOM_FOR_RANGE = 1.25;

export interface CookPicture {
  readonly cook: CookJson;
  readonly curves: readonly ProbeCurve[];
  lookOf(probe: ProbeRef): number;
  outlookOf?(probe: ProbeRef): OutlookJson | null;
}

const shown = ({ values }: ProbeCurve): (number | null)[] =>
  values.map((value) => (value === null ? null : inUnit(value)));

function lineOf({ cook, lookOf, outlookOf }: CookPicture, curve: ProbeCurve): Line {
  const limits = limitsOf(cook.targets.find((target) => keyOf(target) === keyOf(curve)));
  const finish = outlookOf?.(curve)?.finish;
  return {
    key: keyOf(curve),
    name: nameInCook(cook, curve),
    look: lookOf(curve),
    times: curve.times,
    values: shown(curve),
    limits: limits && { low: limits.low === null ? null : inUnit(limits.low), high: inUnit(limits.high) },
    finish: finish && {
      at: Date.parse(finish.at),
      range: { from: Date.parse(finish.earliestAt), to: Date.parse(finish.latestAt) },
    },
  };
}

/** Moved to start at `from`. A line takes the look of its namesake, so that like is compared with like. */
function earlierLines({ cook, curves }: Overlay, from: number, present: readonly Line[]): Line[] {
  const shift = from - Date.parse(cook.startedAt);
  let freeLook = Math.max(-1, ...present.map(({ look }) => look)) + 1;
  return curves.map((curve) => {
    const name = nameInCook(cook, curve);
    return {
      key: cook.id + keyOf(curve),
      name: `${name}, ${shortDate(cook.startedAt)}`,
      look: present.find((line) => line.name === name)?.look ?? freeLook++,
      earlier: true,
      times: curve.times.map((at) => at + shift),
      values: shown(curve),
    };
  });
}

export function chartModel(picture: CookPicture, overlay: Overlay | null, now: number): ChartModel {
  const { cook, curves } = picture;
  const [from, end] = [Date.parse(cook.startedAt), cook.endedAt ? Date.parse(cook.endedAt) : now];
  const own = curves.filter(({ times }) => times.length > 0).map((curve) => lineOf(picture, curve));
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
    marks: happeningsOf(cook),
    gaps: cook.gaps.map((gap) => ({
      from: Date.parse(gap.from),
      to: gap.to ? Date.parse(gap.to) : end,
      text: t('gap', { device: memberName(cook, gap.address) }),
    })),
  };
}
