import { expect, it } from 'vitest';
import { HOUR } from '../../src/common/clock.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { sample } from '../store/support.ts';
import { START, startTestApp } from '../support/app.ts';

const DAY = 24 * HOUR;

async function appWithCooks(...daysAgo) {
  const app = await startTestApp();
  const { history, readings, retention } = app.operations;
  const wholeCook = (days) => {
    const startedAt = START - days * DAY - HOUR;
    const samples = Array.from({ length: 3600 }, (_, second) =>
      sample(startedAt + second * 1000, [second === 1234 ? 99 : 50], { seq: second + 1, battery: 80 }),
    );
    const cook = newCook(startedAt, { id: `${days}`, endedAt: startedAt + HOUR });
    return { cook, tracks: [{ address: 'A', samples }], gaps: [], marks: [], alerts: [] };
  };
  history.insert(daysAgo.map(wholeCook));
  return {
    ...app,
    limit: (retention) => app.operations.preferences.update({ retention }),
    /** The readings of each cook that is left, once the work under way is done. */
    counts: async () => {
      await retention.idle;
      return Object.fromEntries(history.list({ limit: 99, offset: 0 }).map(({ id }) => [id, readings.count(id)]));
    },
  };
}

it('touches nothing by default', async () => {
  const { clock, counts } = await appWithCooks(5000);
  await clock.advance(2 * HOUR);
  expect(await counts()).toEqual({ 5000: 3600 });
});

it('applies limits when they are set, and to other cooks as they come of age', async () => {
  const { clock, counts, limit, operations } = await appWithCooks(29.5, 99.5, 200);
  limit({ thinAfterDays: 30, deleteAfterDays: 100 });
  expect(await counts()).toEqual({ 29.5: 3600, 99.5: 25 });
  expect(await operations.readings.statistics(operations.history.get('99.5'))).toMatchObject([{ minC: 50, maxC: 99 }]);
  await clock.advance(DAY);
  expect(await counts()).toEqual({ 29.5: 25 });
});

it('leaves the running cook alone, however old', async () => {
  const { clock, counts, limit, operations, addIgrill } = await appWithCooks(3);
  await addIgrill([20]);
  clock.jump(-5 * DAY);
  const { id } = operations.cook.start();
  clock.jump(5 * DAY);
  limit({ thinAfterDays: 1, deleteAfterDays: 1 });
  expect(Object.keys(await counts())).toEqual([id]);
});

it('waits a day after the clock has jumped, in which a wrong one is put right', async () => {
  const { clock, counts, limit } = await appWithCooks(10, 500);
  clock.jump(3650 * DAY);
  limit({ thinAfterDays: 30, deleteAfterDays: 100 });
  await clock.advance(23 * HOUR);
  expect(await counts()).toEqual({ 10: 3600, 500: 3600 });
  clock.jump(-3650 * DAY);
  await clock.advance(26 * HOUR);
  expect(await counts()).toEqual({ 10: 3600 });
});

it('stops when a limit is taken back', async () => {
  const { counts, limit, operations } = await appWithCooks(200, 300);
  operations.events.cooks.listen(() => limit({ deleteAfterDays: null }));
  limit({ deleteAfterDays: 100 });
  expect(await counts()).toEqual({ 200: 3600 });
});
