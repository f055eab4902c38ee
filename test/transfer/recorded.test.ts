import { describe, expect, it } from 'vitest';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { summaryOf } from '../../src/transfer/imported.ts';
import { logSamplesOf } from '../../src/transfer/replay-log.ts';
import { hasShared, readSharedJson, sharedPath } from '../support/shared.ts';
import { readPaths, samplesOf } from './support.ts';

const F = (fahrenheit) => ((fahrenheit - 32) * 5) / 9;

describe.skipIf(!hasShared)('files that apps really wrote', () => {
  // Each probe is its label, its readings, and its first and last temperature.
  it.each([
    ['inkbird-12h-clock.csv', 'inkbird', '2021-11-13', 56223, [['Probe 1', 788, F(44.9), F(76.1)]]],
    ['inkbird-24h-clock.csv', 'inkbird', '2024-03-30', 46750, [['Probe 1', 114, F(70.8), F(671)]]],
    ['igrill.csv', 'igrill', '2018-01-02', 4247, [['Probe 1', 505, 88, 75]]],
    [
      'combustion-android.csv',
      'combustion',
      '2023-09-26',
      4805,
      [
        ['Core', 962, 19.85, 20.85],
        ['Ambient', 962, 20.15, 21.3],
      ],
    ],
    [
      'combustion-ios-notes.csv',
      'combustion',
      '2023-10-29',
      5340,
      [
        ['Core', 1069, 19.1, 18.65],
        ['Ambient', 1069, 20.2, 19.45],
      ],
    ],
    [
      'fireboard-style.csv',
      'fireboard',
      '2021-05-22',
      36405,
      [
        ['Channel1', 962, F(84.2), F(169.9)],
        ['Channel2', 1043, F(38.7), F(206.8)],
        ['Channel3', 1104, F(37), F(203.1)],
      ],
    ],
    [
      'heatermeter-history.txt',
      'heatermeter',
      '2013-08-18',
      49680,
      [
        ['Pit', 277, F(124.05), F(264.49)],
        ['Flat', 270, F(104.52), F(205.73)],
        ['Point', 269, F(50.05), F(203.8)],
        ['Ambient', 277, F(79.4), F(100.82)],
      ],
    ],
  ])('%s', async (file, format, day, durationSeconds, probes) => {
    const [imported] = await readPaths([sharedPath(`cooks/exports/${file}`)]);
    expect({ format: imported.format, ...summaryOf(imported) }).toMatchObject({
      format,
      durationSeconds,
      startedAt: expect.stringContaining(day),
    });
    const values = samplesOf(imported).flatMap(({ probes }) => probes);
    const found = imported.probes.map(({ label, readings, probeIndex }) => {
      const own = values.filter(({ index, celsius }) => index === probeIndex && celsius !== null);
      return [label, readings, own[0].celsius, own.at(-1).celsius];
    });
    expect(found).toEqual(
      probes.map(([label, count, first, last]) => [
        label,
        count,
        expect.closeTo(first, 1.9),
        expect.closeTo(last, 1.9),
      ]),
    );
  });

  it('keeps the notes of a Combustion file, and the night in an Inkbird file as a gap', async () => {
    const paths = ['combustion-ios-notes.csv', 'inkbird-24h-clock.csv'].map((name) =>
      sharedPath(`cooks/exports/${name}`),
    );
    const [{ marks, cook }, { gaps }] = await readPaths(paths);
    expect(marks).toHaveLength(5);
    expect(marks).toContainEqual(expect.objectContaining({ text: 'Started resting', at: cook.startedAt + 3120_000 }));
    expect(gaps.map(({ from, to }) => Math.floor((to - from) / 60_000))).toContain(9 * 60 + 22);
  });

  it.each([
    ['fireboard-style.csv', 1043, 962],
    ['heatermeter-history.txt', 270, 277],
    ['combustion-android.csv', 962, 962],
    ['inkbird-12h-clock.csv', 788, 0],
  ])('replays the first food probe and the pit of %s', async (file, meat, pit) => {
    const rows = logSamplesOf((await readPaths([sharedPath(`cooks/exports/${file}`)]))[0]);
    expect([rows.filter((row) => row.meat !== null).length, rows.filter((row) => row.pit !== null).length]).toEqual([
      meat,
      pit,
    ]);
  });

  it("reads every cook of the original server's database, and ends the one that was running", async () => {
    const expected = readSharedJson('compat/igrill-v7.expected.json').sessions.reverse();
    const cooks = await readPaths([sharedPath('compat/igrill-v7.db')]);
    expect(
      cooks.map(({ cook, probes }) => [
        cook.id,
        cook.name,
        targetsOf(cook).length,
        probes.map(({ readings, minC, maxC }) => [readings, minC, maxC]),
      ]),
    ).toEqual(
      expected.map(({ sessionId, name, targets, probes }) => [
        sessionId,
        name,
        targets.length,
        Object.values(probes)
          .filter(({ nonNull }) => nonNull > 0)
          .map(({ nonNull, min, max }) => [nonNull, min, max]),
      ]),
    );
    const running = cooks.at(-1);
    expect(running.cook.endedAt).toBe(Date.parse(expected.at(-1).lastRecordedAt));
    expect(running.cook.timers).toMatchObject([{ startedAt: null, pausedAt: running.cook.endedAt }]);
    expect(running.notices).toMatchObject([{ code: 'cook_ended' }]);
  });
});
