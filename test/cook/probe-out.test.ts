import { describe, expect, it } from 'vitest';
import { alarmsAfter, combinations, disturbedLog, settling } from './support/disturbed-logs.ts';
import { log, secondsOf, skim, through } from './support/logs.ts';

const at = (celsius) => () => celsius;
/** A probe in the air follows it with a time constant. */
const pulled = (from, air, seconds, constant) => air + (from - air) * Math.exp(-seconds / constant);

describe('a probe that is pulled out', () => {
  it.each([1, 10, 60, 180])('does not announce done for one hot sample, read every %i s', (every) => {
    const spikeAt = 900;
    const meat = (s) => (s < spikeAt ? 57 : s === spikeAt ? 100 : 73);
    const replay = skim(log(1800, every, meat), 93);
    expect(replay.alerts.filter(({ severity }) => severity !== 'info')).toEqual([]);
    expect(secondsOf(replay, 'target_approaching')).toEqual([]);
    expect(replay.outlook()).toMatchObject({ phase: 'heating', finish: expect.any(Object) });
  });

  it.each([
    [120, 120, at(120)],
    [600, 98, at(null)],
    [3600, 98, at(null)],
    [3600, 125, at(null)],
  ])('does not announce done when, after %i s of silence, it reads %i °C for 20 s', (silence, air, pit) => {
    const back = 600 + silence;
    const meat = (s) => (s < 600 ? 70 : s < back ? null : s <= back + 20 ? air : pulled(air, 71, s - back - 20, 8));
    expect(secondsOf(skim(log(back + 300, 5, meat, pit), 93), 'target_reached')).toEqual([]);
  });

  it.each([
    [1, 5, 120, true],
    [1, 25, 120, false],
    [5, 15, 110, false],
    [15, 10, 98, true],
    [60, 10, 150, false],
    [1, 60, 110, false],
    [10, 60, 110, true],
    [10, 45, 99, true],
  ])('says that it may be out: every %i s, lag %i s, pit %i °C, pit probe %s', (every, lag, air, hasPit) => {
    const meat = (s) => (s < 600 ? 70 : pulled(70, air, s - 600, lag));
    const replay = skim(log(1500, every, meat, at(hasPit ? air : null)), 93);
    expect(secondsOf(replay, 'target_reached')).toEqual([]);
    const [alert, ...more] = replay.alerts.filter(({ type }) => type === 'probe_out');
    expect(more).toEqual([]);
    expect(alert.severity).toBe('urgent');
    expect(alert.raisedAt / 1000).toBeLessThanOrEqual(600 + 120);
    expect(replay.outlook()).toMatchObject({ phase: 'probe_out', ratePerHour: null });
  });

  it.each([1, 15, 30, 60])('does not announce done on its slow way up to the air, read every %i s', (every) => {
    const meat = (s) => (s < 300 ? 49 : pulled(49, 115, s - 300, 60));
    const replay = skim(log(600, every, meat), 57);
    expect(secondsOf(replay, 'target_reached')).toEqual([]);
    expect(secondsOf(replay, 'probe_out')).toHaveLength(1);
  });

  it('does not announce done when it leaps to a pit that is little hotter than the food', () => {
    const replay = skim(
      log(600, 10, (s) => (s < 300 ? 87 : 97), at(97)),
      93,
    );
    expect(secondsOf(replay, 'target_reached')).toEqual([]);
    expect(secondsOf(replay, 'probe_out')).toEqual([360]);
  });

  it.each([
    ['into a pit under boiling point', { airC: [96, 100], pitOffC: [0, -4], shortC: [5, 8], lag: [5, 60] }],
    ['into a pit that is cooler there than at its probe', { airC: [97], pitOffC: [4], shortC: [5, 20], lag: [5, 30] }],
    ['slowly, just short of its target', { airC: [110], pitOffC: [null], shortC: [3.5], lag: [30, 60] }],
  ])('rings as out, and never as done, when it falls %s', (_, choices) => {
    const falls = combinations({ ...choices, everySeconds: [5, 15, 30], stepC: [0.1, 1], targetC: [93] });
    for (const [seed, fall] of falls.entries()) {
      const { done, out } = alarmsAfter(disturbedLog({ ...fall, after: settling(fall.airC, fall.lag) }, seed), 93);
      expect([done, out <= 120], JSON.stringify(fall)).toEqual([Infinity, true]);
    }
  });

  it.each([10, 60])('does not announce done when it lies in the pit from the start, read every %i s', (every) => {
    const rows = log(3000, every, (s) => (s < 300 ? 120 : through([300, 6], [2700, 66])(s)), at(120));
    const replay = skim(rows, 57);
    expect(secondsOf(replay, 'probe_out')).toEqual([60]);
    expect(secondsOf(replay, 'target_reached')).toEqual([2340]);
    expect(skim(rows, 57, 900).outlook()).toMatchObject({ phase: 'heating', finish: expect.any(Object) });
  });

  it.each([1, 10, 30])('does not announce done again when it is put back, read every %i s', (every) => {
    const meat = (s) => (s < 300 ? 92 + s / 150 : s < 420 ? pulled(94, 22, s - 300, 8) : pulled(22, 94, s - 420, 5));
    const replay = skim(log(600, every, meat), 93);
    expect(secondsOf(replay, 'target_reached')).toEqual([150]);
    expect(replay.outlook().phase).toBe('done');
  });

  it.each([10, 60])('does not announce done again when it takes two minutes to get back, read every %i s', (every) => {
    const meat = through([0, 55], [600, 58], [620, 22], [840, 22], [960, 58]);
    expect(secondsOf(skim(log(1500, every, meat), 56.5), 'target_reached')).toEqual([300]);
  });

  it('does not announce done when it is left in an open pit that then heats up', () => {
    const pit = through([600, 120], [630, 50], [700, 45], [1200, 120]);
    const meat = (s) => (s < 620 ? 75 : pit(s));
    const replay = skim(log(1500, 10, meat, pit), 93);
    expect(secondsOf(replay, 'target_reached')).toEqual([]);
    expect(secondsOf(replay, 'probe_out')).not.toEqual([]);
  });

  it.each([590, 900])('does not announce done when the clock is set back at second %i', (setAt) => {
    const rows = log(1500, 10, (s) => (s < 600 ? 70 : 120));
    const replay = skim(
      rows.map((row) => ({ ...row, seconds: row.seconds + (row.seconds > setAt ? 0 : 3600) })),
      93,
    );
    expect(replay.alerts.map(({ type }) => type)).toEqual(['probe_out']);
  });

  it('may lie on the table for a wrap, but not for good', () => {
    const outFor = (seconds) =>
      skim(
        log(1800, 10, (s) => (s >= 600 && s < 600 + seconds ? 18 : 72)),
        93,
      );
    expect(secondsOf(outFor(150), 'probe_out')).toEqual([]);
    expect(secondsOf(outFor(600), 'probe_out')).toEqual([780]);
    expect(outFor(600).outlook().phase).not.toBe('probe_out');
  });

  it('is no cause for alarm once the food is done', () => {
    const meat = through([0, 90], [600, 94], [610, 20]);
    const replay = skim(log(1500, 10, meat), 93);
    expect(secondsOf(replay, 'probe_out')).toEqual([]);
    expect(replay.outlook().phase).toBe('done');
  });
});

describe('a true finish', () => {
  it.each([1, 10, 60])('is told at once when the food climbs to it, read every %i s', (every) => {
    const steak = (s) => Math.round(through([0, 15], [60, 16], [120, 22], [300, 60])(s));
    const rows = log(300, every, steak, at(240));
    expect(secondsOf(skim(rows, 54), 'target_reached')).toEqual([rows.find(({ meat }) => meat >= 54).seconds]);
  });

  it.each([1, 5, 15, 25, 29, 45, 60])('is at most 60 s late after a jump, read every %i s', (every) => {
    for (const meat of [
      (s) => (s < 600 ? 60 : 95),
      (s) => (s < 300 ? 88 : s < 600 ? 20 : 95),
      (s) => (s < 600 ? 20 : Math.min(100, 94 + (s - 600) / 10)),
    ]) {
      const rows = log(900, every, meat, at(130));
      const truth = rows.find(({ meat }) => meat >= 93).seconds;
      const [reached, ...again] = secondsOf(skim(rows, 93), 'target_reached');
      expect(reached - truth).toBeLessThanOrEqual(60);
      expect(again).toEqual([]);
    }
  });

  it.each([5, 30, 60])(
    'is at most 60 s late for a probe that is pushed to a done spot, read every %i s',
    (everySeconds) => {
      const pushes = combinations({ airC: [107, 130], pitOffC: [0, null], shortC: [3, 10], stepC: [0.1, 1] });
      for (const [seed, push] of pushes.entries()) {
        const rows = disturbedLog({ ...push, everySeconds, targetC: 93, after: settling(95, 5) }, seed);
        const { done, out } = alarmsAfter(rows, 93);
        expect([done <= 60, out], JSON.stringify(push)).toEqual([true, Infinity]);
      }
    },
  );

  it.each([90, 180, 300])('does not wait %i s for the next reading after a jump within the same food', (every) => {
    for (const meat of [(s) => (s < 1800 ? 82 : 95), (s) => (s < 1500 ? 88 : s < 1800 ? 20 : 95)]) {
      expect(secondsOf(skim(log(2700, every, meat, at(130)), 93), 'target_reached')).toEqual([1800]);
    }
  });

  it('is told when it came during a dropout', () => {
    const meat = (s) => (s < 600 ? 80 : s < 4200 ? null : 95);
    expect(secondsOf(skim(log(4500, 10, meat, at(120)), 93), 'target_reached')).toEqual([4230]);
  });

  it.each([5, 160])('is told at once from readings an hour apart, of which the first is %i °C', (first) => {
    const readings = [first, 38, 61, 76];
    const rows = log(3 * 3600, 3600, (s) => readings[s / 3600], at(160));
    expect(secondsOf(skim(rows, 74), 'target_reached')).toEqual([3 * 3600]);
  });

  it('is told when a long dropout has brought the food close to a cool pit', () => {
    const meat = (s) => (s < 600 ? 73 : s < 4200 ? null : 94);
    expect(secondsOf(skim(log(4300, 30, meat, at(99)), 93), 'target_reached')).toEqual([4230]);
  });

  it('is told at once when fast food is read only now and then', () => {
    const readings = [4, 4, 28, 58];
    expect(
      secondsOf(
        skim(
          log(1800, 600, (s) => readings[s / 600]),
          57,
        ),
        'target_reached',
      ),
    ).toEqual([1800]);
  });

  it.each([
    ['is nearly done', through([130, 20], [180, 20], [190, 54], [280, 54], [400, 58]), 370],
    ['is seared', through([130, 10], [150, 10], [300, 62]), 290],
  ])('is told for a next piece that %s', (_, next, truth) => {
    const meat = (s) => (s < 130 ? 56 + s / 60 : next(s));
    const [first, second, ...more] = secondsOf(skim(log(450, 10, meat), 57), 'target_reached');
    expect([first, more]).toEqual([60, []]);
    expect(second).toBeGreaterThanOrEqual(truth);
    expect(second).toBeLessThanOrEqual(truth + 60);
  });

  it('is told for the next piece of food too', () => {
    const meat = through([0, 40], [600, 58], [700, 58], [710, 8], [800, 8], [1800, 58]);
    expect(secondsOf(skim(log(1800, 10, meat), 57), 'target_reached')).toEqual([570, 1780]);
  });
});
