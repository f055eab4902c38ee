import { SECOND } from '../../common/clock.ts';
import type { Point, Series } from '../signal/series.ts';
import { ASSUMPTIONS, type Assumptions, type Style, styleOf } from './assumptions.ts';
import { Candidate, type Guess } from './candidate.ts';
import { FUTURES, secondsToTarget } from './futures.ts';
import { clamp, evenly, normally } from './numbers.ts';
import { ROOM, wetnessOfStall } from './physics.ts';
import { pitLevel } from './pit-level.ts';
import { type Step, sinceFoodWentOn, stepsOf } from './steps.ts';

export interface Evidence {
  readonly food: Series;
  readonly pit: Series | null;
  readonly targetCelsius: number;
  /** Of a step that comes before the pull. */
  readonly stepCelsius?: number | null;
  readonly presetId: string | null;
  readonly wrappedAt: number | null;
}

export interface Forecast {
  readonly finishAt: number;
  /** One cook in ten should finish before `earliestAt`, and one in ten after `latestAt`. */
  readonly earliestAt: number;
  readonly latestAt: number;
  /** When the food should reach `stepCelsius`. */
  readonly stepAt: number | null;
  /** How long the core lags behind the outside, at the least: three candidates in four lag more. */
  readonly lagSeconds: number;
  /** The reading that it starts from. */
  readonly from: Point;
  readonly inBath: boolean;
}

/** Work that pauses often, so that it holds up nothing else, even on a small machine. */
export type Sliced<T> = Generator<void, T, void>;
const SLICE = { steps: 3, futures: 32 };

const CANDIDATES = 512;
/** From a thin steak in water to a whole shoulder in still air. */
const HEATING_SECONDS = { least: 150, most: 72_000 };
/** A candidate this far behind the best, in log weight, will not catch up. */
const HOPELESS = 14;
/** Widens the range by this share of the time so far: a nudged probe or one open lid moves even a near finish. */
const SLACK = 0.015;
const FURTHEST_SECONDS = 72 * 3600;

const DRAWS = Array.from({ length: CANDIDATES }, (_, index) => ({
  heatingSeconds:
    HEATING_SECONDS.least * (HEATING_SECONDS.most / HEATING_SECONDS.least) ** ((index + 0.5) / CANDIDATES),
  lag: normally(index, 0),
  pit: normally(index, 1),
  water: normally(index, 2),
  sealed: evenly(index, 3),
}));

function guesses(style: Style, bath: boolean, assume: Assumptions): Guess[] {
  return DRAWS.map(({ heatingSeconds, lag, pit, water, sealed }) => {
    const inBath = bath && sealed < 0.7;
    const oddness = Math.log(heatingSeconds / (inBath ? 1500 : style.heatingSeconds)) / style.heatingSpread;
    return {
      heatingSeconds,
      lagSeconds: heatingSeconds * assume.lagShare * Math.exp(0.7 * lag),
      waterCelsius: assume.waterCelsius * Math.exp(0.5 * water),
      unmeasuredPit: ROOM + (style.usualPit - ROOM) * Math.exp(style.pitSpread * pit),
      pitError: inBath ? 0.005 * pit : 0.08 * pit,
      wetness: inBath ? 0 : wetnessOfStall(assume.stallCelsius),
      logPrior: -2.5 * Math.log(1 + oddness ** 2 / 4),
    };
  });
}

function bestLogWeight(candidates: readonly Candidate[]): number {
  let best = -Infinity;
  for (const { logWeight } of candidates) if (logWeight > best) best = logWeight;
  return best;
}

function* fit(all: Candidate[], steps: readonly Step[]): Sliced<Candidate[]> {
  let candidates = all;
  for (const [position, step] of steps.entries()) {
    if (position % SLICE.steps === 0) yield;
    for (const candidate of candidates) candidate.follow(step);
    const least = bestLogWeight(candidates) - HOPELESS;
    candidates = candidates.filter(({ logWeight }) => logWeight >= least);
  }
  return candidates;
}

/** One candidate for each future, each as often as its weight says. */
function draw(candidates: readonly Candidate[]): Candidate[] {
  const best = bestLogWeight(candidates);
  const total = candidates.reduce((sum, { logWeight }) => sum + Math.exp(logWeight - best), 0);
  const drawn: Candidate[] = [];
  let due = -0.5;
  for (const candidate of candidates) {
    due += (Math.exp(candidate.logWeight - best) / total) * FUTURES;
    while (drawn.length < due) drawn.push(candidate);
  }
  return drawn;
}

/** When the food will reach its target. A function of the readings alone, so a restart changes nothing. */
export function* forecast(evidence: Evidence, assume: Assumptions = ASSUMPTIONS): Sliced<Forecast | null> {
  const { targetCelsius, stepCelsius = null, presetId, wrappedAt } = evidence;
  const points = sinceFoodWentOn(evidence.food.points);
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return null;
  const style = styleOf(targetCelsius, presetId);
  const pit = pitLevel(evidence.pit, first, last);
  const steps = stepsOf(points, pit, wrappedAt);
  yield;
  const candidates = guesses(style, pit?.bath ?? false, assume).map((guess) => new Candidate(guess, first.celsius));
  const drawn = draw(yield* fit(candidates, steps));
  if (drawn.length === 0) return null;

  const scene = { celsius: last.celsius, targetCelsius, pit, style, wrapped: wrappedAt !== null };
  function* secondsTo(celsius: number): Sliced<Float64Array> {
    const toTarget = { ...scene, targetCelsius: celsius };
    const all = new Float64Array(drawn.length);
    for (const [index, candidate] of drawn.entries()) {
      if (index % SLICE.futures === 0) yield;
      all[index] = secondsToTarget(candidate, index, toTarget, assume);
    }
    return all.sort();
  }
  const seconds = yield* secondsTo(targetCelsius);
  const secondsToStep = stepCelsius === null ? null : yield* secondsTo(stepCelsius);
  const lags = new Float64Array(drawn.map(({ guess }) => guess.lagSeconds)).sort();
  const at = (remainingSeconds: number): number =>
    Math.round(last.at + clamp(remainingSeconds, 0, FURTHEST_SECONDS) * SECOND);
  const slack = (SLACK * (last.at - first.at)) / SECOND;
  return {
    finishAt: at(around(seconds, 0.5)),
    earliestAt: at(around(seconds, 0.1) - slack),
    latestAt: at(around(seconds, 0.9) + slack),
    stepAt: secondsToStep && at(around(secondsToStep, 0.5)),
    lagSeconds: around(lags, 0.25),
    from: last,
    inBath: drawn.filter(({ sealed }) => sealed).length > drawn.length / 2,
  };
}

/** A quantile, averaged with its neighbours so that it moves smoothly. */
function around(sorted: Float64Array, share: number): number {
  const near = sorted.subarray(Math.floor((share - 0.05) * sorted.length), Math.ceil((share + 0.05) * sorted.length));
  return near.reduce((sum, value) => sum + value, 0) / near.length;
}
