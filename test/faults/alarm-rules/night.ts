import { MINUTE, SECOND } from '../../../src/common/clock.ts';
import { isPushed } from '../../../src/cook/alerts/alert.ts';
import { LiveCook } from '../../../src/cook/live-cook.ts';
import { newPit, PIT_DEFAULTS, putFood, putPit } from '../../../src/cook/model/assignments.ts';
import { foodOn, newCook, withFood } from '../../../src/cook/model/cook.ts';
import { advance as advanceFood, FOOD_DEFAULTS, newFood } from '../../../src/cook/model/food-commands.ts';
import { plannedStep } from '../../../src/cook/model/step.ts';
import { TARGET_DEFAULTS } from '../../../src/cook/model/target.ts';
import { setTarget } from '../../../src/cook/model/target-commands.ts';
import { hintOf } from '../../../src/cook/probe-hint.ts';
import { EMPTY_MEMORY } from '../../../src/cook/progress/memory.ts';

const ADDRESS = 'A';
export const probe = (probeIndex) => ({ address: ADDRESS, probeIndex });
const NO_EXTRAS = { battery: null, propane: null, humidity: null, dewPoint: null, pressure: null, heating: null };

// What the user does. Each takes the live cook and the time.

const change = (work) => (live, now) => live.update(work(live.cook, now, live), now);

/** `plan` is `{ wrap: 74, pull: 93, hold: 60 }`, or a list of steps. */
export const food = (index, plan, more = {}) => {
  const steps = Array.isArray(plan)
    ? plan.map(({ action, ...details }) => plannedStep(action, details))
    : Object.entries(plan).map(([action, at]) =>
        plannedStep(action, action === 'hold' ? { above: at } : { temperature: at }),
      );
  const probes = [index ?? []].flat().map(probe);
  return change((cook, now) => putFood(cook, newFood({ ...FOOD_DEFAULTS, steps, ...more }, now), probes, now));
};
export const pit = (index, limits = {}) =>
  change((cook, now) => putPit(cook, newPit({ ...PIT_DEFAULTS, ...limits }, probe(index)), now));
export const target = (index, settings) =>
  change((cook, now, live) =>
    setTarget(cook, { ...TARGET_DEFAULTS, ...settings, ...probe(index) }, now, hintOf(live, probe(index), now)),
  );
export const advance = (index) =>
  change((cook, now) => withFood(cook, advanceFood(foodOn(cook, probe(index)), undefined, now)));
export const snooze = (minutes) => (live, now) =>
  live.alerts.change(live.alerts.all(), { snoozedUntil: now + minutes * MINUTE });

// Courses of temperature, by minute.

export const toward = (from, to, tau, minute) => to + (from - to) * Math.exp(-Math.max(0, minute) / tau);
export const steady =
  (level, swing = 2) =>
  (minute) =>
    level + swing * Math.sin(minute / 3);
export const dying =
  (level, at, tau, swing = 2) =>
  (minute) =>
    minute < at ? steady(level, swing)(minute) : toward(level, 12, tau, minute - at);
/** `first` until `at`, and from then on `second`, which is given the minutes since and the temperature then. */
export const until = (first, at, second) => (minute) => (minute < at ? first(minute) : second(minute - at, first(at)));
export const ramp = (from, perHour) => (minute) => from + (perHour * minute) / 60;

/**
 * Lives through a night on the real rules, with one thermometer that reads whole degrees. Each alarm is acknowledged
 * at once unless `sleepsThrough`. Gives what would be pushed, as `[minute, type]`.
 */
export function night({
  minutes,
  probes,
  does,
  linked = (_minute) => true,
  sleepsThrough = false,
  stepC = 1,
  everySeconds = 60,
}) {
  const members = [{ address: ADDRESS, name: 'Thermometer', model: null, probeNames: {}, joinedAt: 0, leftAt: null }];
  const live = new LiveCook(
    { cook: newCook(0, { members }), memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] },
    MINUTE,
  );
  const script = Object.entries(does).sort(([a], [b]) => a - b);
  const [raised, ended] = [[], []];
  let wasLinked = true;
  for (let at = 0; at < minutes * MINUTE; at += everySeconds * SECOND) {
    const minute = at / MINUTE;
    const isLinked = linked(minute);
    const values = probes.map((course, place) => {
      const celsius = isLinked ? (course?.(minute) ?? null) : null;
      return {
        index: place + 1,
        celsius: celsius === null ? null : Number((Math.round(celsius / stepC) * stepC).toFixed(2)),
      };
    });
    if (isLinked || wasLinked) live.read({ ...NO_EXTRAS, address: ADDRESS, at, live: isLinked, probes: values });
    wasLinked = isLinked;
    while (script[0]?.[0] <= minute) for (const action of [script.shift()[1]].flat()) action(live, at);
    live.tick(at);
    const news = live.takeNews();
    if (news.faults.length > 0) throw news.faults[0];
    raised.push(...news.raised.filter(isPushed).map((alert) => ({ ...alert, minute })));
    ended.push(...news.changed.filter(({ resolvedAt }) => resolvedAt !== null).map(({ type }) => [minute, type]));
    if (!sleepsThrough && news.raised.some(({ severity }) => severity === 'urgent'))
      live.acknowledge(live.alerts.all(), at);
  }
  const of = (severity) =>
    raised.filter((alert) => alert.severity === severity).map(({ minute, type }) => [minute, type]);
  const ringing = live.alerts
    .all()
    .filter(({ severity, acknowledgedAt }) => severity === 'urgent' && acknowledgedAt === null);
  return {
    alarms: of('urgent'),
    warnings: of('warning'),
    news: of('info'),
    raised,
    ended,
    ringing: ringing.map(({ type }) => type),
    cook: live.cook,
  };
}
