import { expect, it } from 'vitest';
import { Replay } from '../../src/cook/replay.ts';
import { hasShared } from '../support/shared.ts';
import { secondsOf } from './support/logs.ts';
import { recordedCooks } from './support/recorded-cooks.ts';
import { average, score } from './support/scoring.ts';

it.skipIf(!hasShared)('meets its figures on the recorded cooks, and announces each finish once and in time', () => {
  const scores = recordedCooks().flatMap((cook) => {
    const replay = new Replay({ target: { value: cook.targetC } });
    const scored = score(cook, replay);
    for (const row of cook.rows) if (row.seconds * 1000 > replay.now) replay.feed(row);
    const [reached, ...again] = secondsOf(replay, 'target_reached');
    const late = reached - cook.finishSeconds;
    expect(again, cook.name).toEqual([]);
    expect(late, cook.name).toBeGreaterThanOrEqual(0);
    expect(late, cook.name).toBeLessThanOrEqual(60);
    return scored;
  });
  expect(scores.filter(({ answered }) => answered)).toHaveLength(60);
  expect(average(scores.map(({ error }) => error))).toBeLessThanOrEqual(0.15);
  expect(average(scores.map(({ inRange }) => Number(inRange)))).toBeGreaterThanOrEqual(0.7);
});
