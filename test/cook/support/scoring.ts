import { type LogSample, Replay } from '../../../src/cook/replay.ts';

export const CHECKPOINTS = [0.25, 0.5, 0.75, 0.9];

export interface ScoredCook {
  rows: LogSample[];
  targetC: number;
  finishSeconds: number;
}

/** As a share of the whole cook, and at most 1. No answer counts 1. */
export function errorOf(predictedSeconds: number | null, nowSeconds: number, finishSeconds: number) {
  if (predictedSeconds === null) return 1;
  return Math.min(1, Math.abs(Math.max(predictedSeconds, nowSeconds) - finishSeconds) / finishSeconds);
}

/** Runs a cook through the live code, and stops to ask at each checkpoint. */
export function atCheckpoints<T>(
  { rows, targetC, finishSeconds }: ScoredCook,
  ask: (replay: Replay, seconds: number) => T,
  replay = new Replay({ target: { value: targetC } }),
) {
  let next = 0;
  return CHECKPOINTS.map((share) => {
    while (rows[next].seconds <= share * finishSeconds) replay.feed(rows[next++]);
    return ask(replay, share * finishSeconds);
  });
}

export function scoreOf(
  finish: { at: number; earliestAt: number; latestAt: number } | null | undefined,
  seconds: number,
  truth: number,
) {
  return {
    error: errorOf(finish ? finish.at / 1000 : null, seconds, truth),
    answered: Boolean(finish),
    inRange: !!finish && finish.earliestAt <= truth * 1000 && truth * 1000 <= finish.latestAt,
  };
}

export const score = (cook: ScoredCook, into?: Replay) =>
  atCheckpoints(cook, (replay, seconds) => scoreOf(replay.freshOutlook()?.finish, seconds, cook.finishSeconds), into);

export const average = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
