import { expect, it } from 'vitest';
import { summaryOf } from '../../src/transfer/imported.ts';
import { logSamplesOf } from '../../src/transfer/replay-log.ts';
import { lines, probe, readFiles, readOne, samplesOf } from './support.ts';

const inkbird = (...rows) => Buffer.from(`\uFEFF${lines('Time\tTemperature\tUnit', ...rows)}`, 'utf16le');
const FLAT = inkbird('2024-05-04 11:58:00 PM\t50.0\tF', '2024-05-05 12:30:00 AM\t68.0\tF');
const POINT = inkbird('2024-05-05 00:00:00\t41,0\t°F', '2024-05-05 01:00:00\t30,5\t℃');
const LATER = inkbird('2024-06-01 10:00:00\t50.0\tF', '2024-06-01 11:00:00\t59.0\tF');

it('makes one cook of Inkbird files that overlap, and another of one that does not', async () => {
  const cooks = await readFiles({
    'history_probe_1.csv': FLAT,
    'june.csv': LATER,
    'history_probe_2.csv': POINT,
    'copy.csv': FLAT,
  });
  expect(cooks.map(summaryOf)).toEqual([
    {
      name: 'june',
      startedAt: '2024-06-01T10:00:00.000000+00:00',
      durationSeconds: 3600,
      probes: [probe('Probe 1', 2, 10, 15)],
    },
    {
      name: 'history_probe',
      startedAt: '2024-05-04T23:58:00.000000+00:00',
      durationSeconds: 3720,
      probes: [probe('Probe 1', 2, 10, 20), probe('Probe 2', 2, 5, 30.5)],
    },
  ]);
});

it('groups as told, names probes after their files, and gives the same id in any order', async () => {
  const [together] = await readFiles({ 'flat.csv': FLAT, 'june.csv': LATER }, { group: 'one' });
  const [reversed] = await readFiles({ 'a.csv': LATER, 'b.csv': FLAT }, { group: 'one', timeZone: 'Asia/Tokyo' });
  expect(together.probes.map(({ label }) => label)).toEqual(['flat', 'june']);
  expect(reversed.cook.id).toBe(together.cook.id);
  expect(await readFiles({ 'a.csv': FLAT, 'b.csv': POINT }, { group: 'separate' })).toHaveLength(2);
});

it("reads Weber's file with the day first, and keeps repeated times and empty sockets", async () => {
  const text = lines(
    'Date & Time,Temperature',
    '"03/04/2019, 07:00:00",--',
    '"03/04/2019, 07:00:03",60',
    '"03/04/2019, 07:00:03",61',
  );
  const read = await readOne(text, {}, 'iGrill_V2 - Ribs - 20190403.csv');
  expect(read).toMatchObject({
    startedAt: expect.stringMatching(/^2019-04-03/),
    durationSeconds: 3,
    probes: [probe('Ribs', 2, 60, 61)],
  });
  expect(read.codes).toEqual(['date_order_assumed', 'unit_inferred']);
  expect(samplesOf(read.imported)[0].probes).toEqual([{ index: 1, celsius: null }]);
  expect((await readOne(text, { unit: 'F', dateOrder: 'mdy' })).startedAt).toMatch(/^2019-03-04/);
  await expect(readOne(text.replaceAll(/,6(\d)/g, ',22$1'))).rejects.toMatchObject({ code: 'ambiguous_unit' });
});

it("reads Combustion's core and ambient, always in °C, with its notes", async () => {
  const read = await readOne(
    lines(
      'Combustion Inc. Probe Data',
      'CSV version: 4',
      'Sample Period: 5000',
      'Created: 2024-01-06 19:00:00',
      '',
      'Timestamp,SessionID,SequenceNumber,T1,T8,VirtualCoreTemperature,VirtualAmbientTemperature,PredictionValueSeconds,Notes',
      '5,3274930878,1,1,2,8.05,150,131071,',
      '605,3274930878,2,1,2,30,160,131071,Flipped, salted',
    ),
    { unit: 'F' },
  );
  expect(read).toMatchObject({
    startedAt: '2024-01-06T18:50:00.000000+00:00',
    durationSeconds: 600,
    probes: [probe('Core', 2, 8.05, 30), probe('Ambient', 2, 150, 160)],
  });
  expect(read.imported.marks).toMatchObject([
    { kind: 'note', text: 'Flipped, salted', at: read.imported.cook.endedAt },
  ]);
});

it('reads FireBoard with the month first, and in UTC if it says so', async () => {
  const text = (time) => lines(`${time},Egg,Butt`, '05/06/21 12:00:00,230,', '05/06/21 12:00:05,,41');
  const options = { unit: 'F', timeZone: 'America/Chicago' };
  expect(await readOne(text('Time (UTC)'), options)).toMatchObject({
    startedAt: '2021-05-06T12:00:00.000000+00:00',
    probes: [probe('Egg', 1, 110, 110), probe('Butt', 1, 5, 5)],
  });
  expect((await readOne(text('Time'), options)).startedAt).toMatch(/^2021-05-06T17/);
});

it("takes neither a HeaterMeter's set point nor its fan for a probe, nor its ambient for the pit", async () => {
  const rows = [
    '1500000000,120,101,nan,nan,18,40',
    '1500000180,120,118,6,nan,19,-20',
    '1500000360,120,121,50,nan,19,0',
  ];
  const named = await readOne(lines('Kettle', 'Ribs, St. Louis', '', 'Ambient', ...rows), { unit: 'C' });
  expect(named.probes).toEqual([
    probe('Kettle', 3, 101, 121),
    probe('Ribs, St. Louis', 2, 6, 50),
    probe('Ambient', 3, 18, 19),
  ]);
  expect(logSamplesOf(named.imported).slice(-2)).toEqual([
    { seconds: 360, meat: null, pit: 121 },
    { seconds: 360, meat: 50, pit: null },
  ]);
  const damaged = await readOne(lines(...rows).replace('101', '#REF!'));
  expect(damaged).toMatchObject({ durationSeconds: 360, codes: ['unit_inferred', 'cells_skipped'] });
  const titled = await readOne(lines('Smoker log', 'Pit', 'Flat', 'Point', 'Air', '# Saved today', ...rows));
  expect(titled.probes.map(({ label }) => label)).toEqual(['Pit', 'Flat', 'Air']);
  expect((await readOne(lines(...rows))).probes.map(({ label }) => label)).toEqual(['Pit', 'Probe 1', 'Probe 3']);
});

it("reads the original server's own CSV", async () => {
  const read = await readOne(
    lines(
      'timestamp,probe_index,label,temperature_c,battery_pct,propane_pct',
      '2026-03-01T18:00:00.165251+00:00,1,Flat,25.0,80,50.0',
      '2026-03-01T18:00:00.165251+00:00,2,,,80,50.0',
      '2026-03-01T18:00:15+00:00,1,Flat,26.0,79,',
      '2026-03-01T18:00:15+00:00,2,,110.0,79,',
    ),
  );
  expect(read.probes).toEqual([probe('Flat', 2, 25, 26), probe('Probe 2', 1, 110, 110)]);
  expect(samplesOf(read.imported)).toMatchObject([
    {
      at: Date.parse('2026-03-01T18:00:00.165Z'),
      seq: 1,
      battery: 80,
      propane: 50,
      probes: [{ celsius: 25 }, { celsius: null }],
    },
    { seq: 2, battery: 79, propane: null },
  ]);
});

it("reads the original server's own JSON, which has no start, end or devices", async () => {
  const row = {
    session_id: 'a'.repeat(32),
    address: 'AA',
    probe_index: 1,
    battery: 9,
    propane: null,
    heating: null,
    label: 'Flat',
  };
  const { imported, probes, durationSeconds } = await readOne(
    JSON.stringify({
      sessionId: row.session_id,
      name: 'Brisket',
      notesBody: 'Oak',
      targetDurationSecs: 60,
      readings: [
        { ...row, recorded_at: '2026-03-01T18:00:00+00:00', seq: 1, temperature: 65534 },
        {
          ...row,
          recorded_at: '2026-03-01T18:01:00+00:00',
          seq: 2,
          temperature: 20,
          heating: { heating_actual1: 200 },
        },
      ],
      timers: [
        {
          address: 'AA',
          probeIndex: 1,
          mode: 'count_up',
          durationSecs: null,
          startedAt: null,
          pausedAt: null,
          accumulatedSecs: 7,
          completedAt: null,
        },
      ],
      notes: [],
    }),
  );
  expect({ probes, durationSeconds }).toEqual({ probes: [probe('Flat', 2, -2, 20)], durationSeconds: 60 });
  expect(imported.cook).toMatchObject({
    id: row.session_id,
    name: 'Brisket',
    notes: 'Oak',
    timers: [{ accumulatedMs: 7000 }],
    members: [{ address: 'AA' }],
  });
  expect(samplesOf(imported)[1].heating).toMatchObject({ actual1: 200 });
});

it.each([
  ['', /is empty/],
  ['PK\x03\x04rest', /Save it as CSV/],
  [Buffer.from(Array.from({ length: 900 }, (_, place) => (place * 37) % 256)), /is not text/],
  ['Dear cook,\nthe ribs took 5 to 6 hours.\nYours\n', /has no rows with a time and a temperature/],
  ['time,temp\n', /has no rows/],
  ['Pit,Meat\n110,20\n111,21\n', /has no column of times/],
  ['Hour,Minute,Meat_c\n10,30,20\n10,50,21\n11,10,22\n', /spread over several columns/],
  ['seconds,fan\n0,20\n5,21\n', /no column of temperatures/],
  ['seconds,meat_c\n0,20,5\n5,21,5\n', /line 2: has more cells than the header/],
  ['seconds,meat_c\n0,20\n5,21\n9,22\nsoon,23\nlater,24\n', /line 5: "soon" is not a time/],
  ['seconds,meat_c\n0,20\n5,"21\n9,22\n', /a quote is not closed/],
  ['time,meat_c\n13/01/2024 10:00,20\n01/14/2024 10:00,21\n', /some dates with the day first and some/],
  ['time,meat_c\n2020-01-01 10:00,20\n2024-01-01 10:00,21\n', /more than a year apart/],
  ['{"recipe": "ribs"}', /is JSON, but not a cook/],
  ['{"format": "pitwatch-cook", "version": 1, "samples": [{"at"', /cut short/],
  ['{"format": "pitwatch-cook", "version": 2}', /newer Pitwatch/],
  ['{"samples": [{"address": "A", "at": "noon"}]}', /samples\.0\.at: Must be a time/],
  ['{"samples": [{"address": 5}]}', /samples\.0\.address: Must be text/],
  ['{"samples": [{}]}', /samples\.0\.address: Is missing/],
  [
    '{"readings": [{"address": "A", "recorded_at": "2026-03-01T18:00:00Z", "seq": 1, "probe_index": 17}]}',
    /probe_index: Must be 1 to 16,/,
  ],
  [`{"a": ${'['.repeat(99)}`, /nested more than/],
  [`SQLite format 3\0${'x'.repeat(2000)}`, /damaged database/],
])('names the file and the cause for %#', async (content, message) => {
  const error = await readOne(content).catch((error) => error);
  expect(error).toMatchObject({ code: 'unreadable_file', message: expect.stringMatching(/^log\.csv: /) });
  expect(error.message).toMatch(message);
});
