import { expect, test } from 'vitest';
import { HOUR } from '../../src/common/clock.ts';
import { startTestApp } from '../support/app.ts';
import { cookWithPlans } from './planned-cook.ts';

test('thinning leaves the statistics of each food as they were', async () => {
  const app = await startTestApp();
  const { cook, history, readings, preferences, retention } = app.operations;
  const grill = await app.addIgrill([30, 32, 20, 120]);
  const id = await cookWithPlans(app, grill);
  cook.end();
  grill.leave();
  const statistics = () => readings.foodStatistics(history.get(id), app.clock.now());
  const count = () => [...readings.runs(id)].flatMap(({ samples }) => samples).length;
  const [before, countBefore] = [await statistics(), count()];
  expect(before.map(({ lowestHeldC }) => lowestHeldC)).toEqual([83, null, null]);

  await app.clock.advance(25 * HOUR);
  preferences.update({ retention: { thinAfterDays: 1 } });
  await retention.idle;
  expect(count()).toBeLessThan(countBefore / 3);
  expect(await statistics()).toEqual(before);
});
