import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/common/errors.ts';
import { temporaryFolder } from '../support/folders.ts';
import { lines, probe, readOne, samplesOf } from './support.ts';

const MEAT = [probe('Meat', 2, 10, 60)];
const SEEDED = { seed: 7, numRuns: 150 };

it.each([
  ['minutes', lines('Minutes,Meat (°C)', '0,10', '90,60')],
  ['decimal hours', lines('Meat [F];Time (h)', '50;0', '140;1,5')],
  ['thousands', lines('Elapsed (s);Meat ℃', '600;10', '6.000;60')],
  ['a duration', lines('Elapsed,Meat_C', '0:00:00,10', '1:30:00,60')],
  ['minutes and seconds', lines('Time (mm:ss),Meat C', '00:00,10', '90:00,60')],
  ['times of day past midnight', lines('Time,Meat', '11:00 pm,50°F', '12:30 a.m.,140 °F')],
  ['a 12-hour clock', lines('Time,MeatC', '11:45,10', '1:15,60')],
  ['a date column, filled once', lines('Datum;Uhrzeit;Meat in °C', '03.04.2024;23:00;10', ';00:30;60')],
  ['Unix milliseconds', lines('ts,Meat degF', '1700000000000,50', '1700005400000,140')],
  ["a spreadsheet's day numbers", lines('Time,Meat Celsius', '45000.5,10', '45000.5625,60')],
  ['newest first', lines('Time,Meat (C)', '2024-04-03T11:30:00Z,60', '2024-04-03T12:00:00+02:00,10')],
  ['a row of units', lines('Time,Meat', 'min,°F', '0,50', '90,140')],
  [
    'details above',
    lines(
      'Started,2024-04-03 10:00',
      'Unit,Fahrenheit',
      '',
      'Time,Meat',
      '2024-04-03 10:00,50',
      '2024-04-03 11:30,140',
    ),
  ],
  ['a Markdown table', lines('| Time | Meat (°C) |', '|---|--:|', '| 10:00 | 10 |', '| 11:30 | 60 |')],
  ['spaces', lines('Date Time Meat_c', '2024-04-03  10:00 AM  10', '2024-04-03  11:30 AM  60')],
  ['both units', lines('seconds,Meat_f,Meat_c', '0,50,10', '5400,140,60')],
  [
    'other columns',
    lines(',seconds,Set point (°C),Meat (°C),Fan,Battery %,Cook', '0,0,95,10,80,99,Sam', '1,5400,95,60,20,98,Sam'),
  ],
  [
    'a row for each sensor',
    lines(
      'entity_id,state,unit,last_changed',
      'Meat,10,°C,2024-04-03T10:00:00.000Z',
      'Meat,unavailable,,2024-04-03T11:00:00.000Z',
      'Meat,60,°C,2024-04-03T11:30:00.000Z',
      'sensor.battery,80,%,2024-04-03T10:00:00.000Z',
    ),
  ],
])('reads a table with %s', async (_what, text) => {
  expect(await readOne(text)).toMatchObject({ durationSeconds: 5400, probes: MEAT });
});

it.each([
  '2024-04-13 18:05:09',
  '2024/4/13 6:05:09 PM',
  '13.04.24 18:05:09',
  '4/13/24 6:05:09\u202Fpm',
  '13-04-2024 18.05.09',
  '20240413T180509Z',
  '13 Apr 2024 18:05:09',
  'April 13th, 2024 at 6:05:09 PM',
  'Sat Apr 13 18:05:09 2024',
  '13-APR-24 18:05:09',
  'Sa., 13. April 2024 18:05:09',
  '2024年4月13日 18:05:09',
  '18:05:09 13/04/2024',
  '2024-04-13 13:05:09 CDT',
  '2024-04-13 20:05:09 +0200',
  'Sat Apr 13 2024 14:05:09 GMT-0400 (Eastern Daylight Time)',
  '1713031509',
])('reads the time %s', async (time) => {
  expect((await readOne(lines('Time;Meat (°C)', `${time};10`))).startedAt).toBe('2024-04-13T18:05:09.000000+00:00');
});

it('reads local times in the zone that is given, through both changes of the clocks', async () => {
  const minutesOf = async (...times) => {
    const { imported } = await readOne(lines('Time,Meat_c', ...times.map((time) => `${time},20`)), {
      timeZone: 'Europe/Berlin',
    });
    return samplesOf(imported).map(({ at }) => new Date(at).toISOString().slice(11, 16));
  };
  const autumn = ['01:50', '02:20', '02:50', '02:20', '02:50', '03:20'].map((time) => `2024-10-27 ${time}`);
  expect(await minutesOf(...autumn)).toEqual(['23:50', '00:20', '00:50', '01:20', '01:50', '02:20']);
  expect(await minutesOf(...autumn.toReversed())).toEqual(await minutesOf(...autumn));
  expect(await minutesOf('2024-03-31 01:50', '2024-03-31 03:10')).toEqual(['00:50', '01:10']);
});

it('asks for the order of day and month only where nothing shows it', async () => {
  const table = (...times) => lines('When,Meat_c', ...times.map((time) => `${time},20`));
  const open = table('03/04/2024 10:00', '03/04/2024 11:00');
  await expect(readOne(open)).rejects.toMatchObject({
    code: 'ambiguous_date_order',
    message: expect.stringMatching(/2024-04-03.*2024-03-04/),
  });
  expect((await readOne(open, { dateOrder: 'mdy' })).startedAt).toMatch(/^2024-03-04/);
  expect(await readOne(open, {}, 'ribs 2024-04-03.csv')).toMatchObject({
    startedAt: expect.stringMatching(/^2024-04-03/),
    codes: ['date_order_assumed'],
  });
  expect((await readOne(table('03/04/2024 23:00', '04/04/2024 01:00'))).startedAt).toMatch(/^2024-04-03/);
  expect((await readOne(table('04/04/2024 23:00', '04/05/2024 01:00'))).durationSeconds).toBe(7200);
});

it('infers a unit only where the other makes no cook, and says so', async () => {
  const climb = (...values) => lines('minutes,Probe', ...values.map((value, row) => `${row * 60},${value}`));
  expect(await readOne(climb(41, 90, 140, 160, 203))).toMatchObject({
    probes: [{ minC: 5, maxC: 95 }],
    codes: ['date_assumed', 'unit_inferred'],
  });
  expect((await readOne(climb(5, 30, 60, 70, 95))).probes).toMatchObject([{ minC: 5, maxC: 95 }]);
  for (const values of [
    [60, 70, 80, 90],
    [225, 230, 228],
    [30, 120, 125, 122, 124, 120, 125],
    [70, 71, 70],
  ]) {
    await expect(readOne(climb(...values))).rejects.toMatchObject({ code: 'ambiguous_unit' });
  }
  expect(await readOne(climb(41, 90, 140, 160, 203), { unit: 'C' })).toMatchObject({
    probes: [{ maxC: 203 }],
    codes: ['date_assumed'],
  });
  await expect(readOne(lines('minutes,Probe A,Probe B,Probe C', '0,60,60,60'))).rejects.toMatchObject({
    code: 'ambiguous_unit',
  });
});

it('tells of every row, cell and column that it leaves out', async () => {
  const { probes, messages } = await readOne(
    lines(
      'Time,Meat_c,Fan',
      '2024-04-03 10:00,10,5',
      '2024-04-03 10:01,#REF!,5',
      '2024-04-03 10:02,6553,5',
      '2024-04-03 10:03,60,5',
      'Total,70,20',
    ),
  );
  expect(probes).toEqual(MEAT);
  expect(messages).toEqual([
    'log.csv: 1 row was left out (line 6: "Total" is not a time)',
    'log.csv: 2 cells were left out, as not temperatures (line 3: "#REF!")',
    'log.csv: left out as not temperatures: "Fan"',
  ]);
});

it('tells of a damaged first row, and does not take it for the header', async () => {
  const { probes, messages } = await readOne(
    lines('Time,Meat_c', 'noon,5', '2024-04-03 10:00,10', '2024-04-03 10:03,60'),
  );
  expect(probes).toEqual(MEAT);
  expect(messages).toEqual(['log.csv: 1 row was left out (line 2: "noon" is not a time)']);
});

it('takes a column for a probe whatever the cook called it', async () => {
  const names = ['Probe 1', 'Country ribs', 'Lid', 'Brisket 12 lb', "Bob's", '2'];
  const { probes } = await readOne(lines(`minutes,${names.map((name) => `${name} °F`)}`, `0${',50'.repeat(6)}`));
  expect(probes).toEqual(names.map((name) => probe(name, 1, 10, 10)));
  const numbered = await readOne(lines('Time zone,UTC', 'Time,1,2,Lid', '10:00,50,60,0', '11:00,51,61,1'), {
    unit: 'C',
  });
  expect(numbered.probes).toEqual([probe('1', 2, 50, 51), probe('2', 2, 60, 61)]);
});

it('says so when it has to guess the code page of a name', async () => {
  const saved = (name) => readOne(iconv.encode(lines(`Time,${name} (°C)`, '2024-04-03 10:00,10'), 'cp1252'));
  expect(await saved('Côte')).toMatchObject({ probes: [{ label: 'Côte' }], codes: ['encoding_assumed'] });
  expect((await saved('Ribs')).codes).toEqual([]);
});

it('puts a log without dates on the day that is given, else on that of its name, and never in the future', async () => {
  const text = lines('seconds,meat_c', '0,10', '54000,60');
  const reads = [
    await readOne(text, { date: '2025-07-04' }),
    await readOne(text, {}, 'ribs_20250801.csv'),
    await readOne(text),
  ];
  expect(reads.map(({ startedAt }) => startedAt.slice(0, 13))).toEqual([
    '2025-07-04T00',
    '2025-08-01T00',
    '2026-03-01T00',
  ]);
  expect(new Set(reads.map(({ imported }) => imported.cook.id)).size).toBe(1);
});

it('shows a hole where the log pauses, and where one probe does', async () => {
  const minutes = Array.from({ length: 200 }, (_, minute) => minute).filter((minute) => minute <= 100 || minute >= 130);
  const { imported } = await readOne(
    lines('minutes,pit_c,meat_c', ...minutes.map((minute) => `${minute},110,${minute > 20 && minute < 50 ? '' : 40}`)),
  );
  const minuteOf = (at) => (at - imported.cook.startedAt) / 60_000;
  expect(imported.gaps.map(({ from, to }) => [from, to].map(minuteOf))).toEqual([[100, 130]]);
  expect(
    samplesOf(imported)
      .filter(({ probes }) => probes[1]?.celsius === null)
      .map(({ at }) => minuteOf(at)),
  ).toEqual([21]);
});

it('reads a table the same however it was saved', async () => {
  const folder = temporaryFolder();
  const cell = fc.option(
    fc.integer({ min: -50, max: 3000 }).map((tenths) => tenths / 10),
    { nil: null },
  );
  const two = (number) => String(number).padStart(2, '0');
  const dates = [
    (at) => at.toISOString(),
    (at) => `${two(at.getUTCDate())}.${two(at.getUTCMonth() + 1)}.2024 ${at.toISOString().slice(11, 19)}`,
    (at) => at.toLocaleString('en-US', { timeZone: 'UTC' }),
    (at) => at.toUTCString(),
    (at) => String(at / 1000),
  ];
  const style = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', ', '),
    comma: fc.boolean(),
    quoteAll: fc.boolean(),
    reversed: fc.boolean(),
    date: fc.constantFrom(...dates),
    above: fc.constantFrom([], ['Ribs, take 2', ''], ['sep=;'], ['# Exported: 2024-05-20']),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    encoding: fc.constantFrom('utf8', 'utf16le', 'utf16be', 'cp1252'),
    addBOM: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 20 }), style, async (more, style) => {
    const rows = [[20.5, 110], ...more];
    const table = [
      ['Time', 'Côte (°C)', 'Pit (°C)'],
      ...rows.map((row, place) => [
        style.date(new Date(Date.UTC(2024, 4, 19, 23, 55 + place))),
        ...row.map((value) => String(value ?? '').replace('.', style.comma ? ',' : '.')),
      ]),
    ];
    const quote = (text) => (style.quoteAll || text.includes(style.delimiter[0]) ? `"${text}"` : text);
    const text = [
      ...style.above,
      ...table.map((row) => (style.reversed ? row.toReversed() : row).map(quote).join(style.delimiter)),
    ].join(style.lineEnd);
    const read = await readOne(iconv.encode(text, style.encoding, { addBOM: style.addBOM }), {}, 'log.csv', folder);
    const expected = ['Côte', 'Pit'].map((label, column) => {
      const values = rows.map((row) => row[column]).filter((value) => value !== null);
      return probe(label, values.length, Math.min(...values), Math.max(...values));
    });
    expect(read).toMatchObject({
      startedAt: '2024-05-19T23:55:00.000000+00:00',
      durationSeconds: more.length * 60,
      probes: style.reversed ? expected.reverse() : expected,
    });
  });
  await fc.assert(property, SEEDED);
});

it('gives a sound cook or a refusal, whatever a file holds', async () => {
  const folder = temporaryFolder();
  const headers = [
    'time,temp',
    'Time\tTemperature\tUnit',
    'Date & Time,Temperature',
    'seconds,probe,value,notes',
    'timestamp,probe_index,label,temperature_c',
    'time,seconds,device,Probe 99 (°C),event,text',
    'Timestamp,T1,T8,SequenceNumber',
    '',
  ];
  const cell = fc.oneof(
    fc.constantFrom(
      '',
      '1',
      '-5',
      '22,5',
      '1e400',
      '1e15',
      '-1e15',
      '1700000000',
      '2024-01-02 10:00',
      '1/2/24 9:00',
      '10:00',
      '9999:00',
      '0000-00-00',
      'nan',
      'F',
      '"',
    ),
    fc.string({ maxLength: 4 }),
  );
  const table = fc
    .tuple(fc.constantFrom(...headers), fc.array(fc.array(cell, { maxLength: 7 }), { maxLength: 5 }), fc.nat(4))
    .map(([header, rows, repeats]) => lines(header, ...rows.flatMap((row) => Array(repeats).fill(row.join(',')))));
  const property = fc.asyncProperty(
    fc.oneof({ weight: 9, arbitrary: table }, { weight: 1, arbitrary: fc.uint8Array() }),
    async (content) => {
      const read = await readOne(content, { unit: 'C', dateOrder: 'dmy' }, 'log.csv', folder).catch((error) => error);
      if (read instanceof Error) return void expect(read).toBeInstanceOf(Refusal);
      expect(read.durationSeconds).toBeGreaterThanOrEqual(0);
      expect(read.probes.length).toBeGreaterThan(0);
      expect(read.probes.every(({ minC, maxC }) => minC >= -100 && maxC <= 1000)).toBe(true);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
});
