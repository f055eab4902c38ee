import { describe, expect, it } from 'vitest';
import { lines, probe, readOne } from './support.ts';

const MEAT = probe('Meat', 2, 10, 60);
const PIT = probe('Pit', 2, 110, 120);

it.each([
  ['a column for AM and PM', 'Date,Time,,Meat (C)', '7/14/2024,11:30,AM,10', '7/14/2024,1:00,PM,60'],
  ['AM and PM in Chinese', 'Time,Meat (C)', '2024-07-14 上午11:30:00,10', '2024-07-14 下午01:00:00,60'],
  ['AM and PM in German', 'Time,Meat (C)', '2024-07-14 11:30:00 vorm.,10', '2024-07-14 01:00:00 nachm.,60'],
  ['a zone of New Zealand', 'Time,Meat (C)', '2024-07-14 23:30 NZST,10', '2024-07-14 13:00 UTC,60'],
  ['spelt durations', 'Time,Meat (C)', '10 min,10', '1h 40m,60'],
  ['the durations of pandas', 'elapsed,Meat (C)', '0 days 23:00:00,10', '1 days 00:30:00,60'],
  ['the time that is left', 'Minutes,Remaining,Meat (C)', '0,3:00,10', '90,0:10,60'],
  ['the year first', 'Time,Meat (C)', '24-07-14 23:00,10', '24-07-15 00:30,60'],
  ["a spreadsheet's day numbers beside the times", 'Date,Time,Meat (C)', '45487,13:00,10', '45487,14:30,60'],
  ['the degree sign of a Chinese code page', 'Minutes,Meat (¡ãF)', '0,50', '90,140'],
  ['a socket that reads 0', 'Minutes,Meat (F),Probe 2 (F)', '0,50,0', '90,140,0'],
  ['codes for an empty socket', 'Minutes,Meat (C)', '0,10', '30,999', '60,-99.9', '90,60'],
  [
    'settings beside the readings',
    'Minutes,Meat (C),Probe1Target,settemp,targettemp,Desired Temp,High (C)',
    '0,10,95,110,95,95,99',
    '90,60,95,110,95,95,99',
  ],
])('reads a table with %s', async (_what, ...rows) => {
  expect(await readOne(lines(...rows))).toMatchObject({ durationSeconds: 5400, probes: [MEAT] });
});

it.each([
  ['names that alternate', 'Minutes,What,Temp (C)', '0,Meat,10', '0,Pit,110', '90,Meat,60', '90,Pit,120'],
  ['one probe after another', 'Minutes,_value (C),_field', '0,10,Meat', '90,60,Meat', '0,110,Pit', '90,120,Pit'],
  ['a unit column for each', 'Minutes,Meat,Unit,Pit,Unit', '0,10,C,230,F', '90,60,C,248,F'],
])('keeps probes apart in a table with %s', async (_what, ...rows) => {
  expect((await readOne(lines(...rows))).probes).toEqual([MEAT, PIT]);
});

it("takes the day from a spreadsheet's day numbers", async () => {
  const cook = await readOne(lines('Date,Time,Meat (C)', '45487,23:00,10', '45488,0:30,60'));
  expect(cook).toMatchObject({ startedAt: '2024-07-14T23:00:00.000000+00:00', durationSeconds: 5400, codes: [] });
});

it.each([
  ['Meat,Pit,Avg', ['Meat', 'Pit'], 'left out as not temperatures: "Avg"'],
  ['Meat (C),Pit (C),Average temp (C)', ['Meat', 'Pit'], 'left out as not temperatures: "Average temp (C)"'],
  ['Meat,Meat (max),Pit avg', ['Meat', 'Pit avg'], 'left out as not temperatures: "Meat (max)"'],
  ['Meat,Pit,f', ['Meat', 'Pit'], 'left out as not temperatures: "f"'],
  ['Meat,Pit,Lux', ['Meat', 'Pit', 'Lux'], 'taken for probes, though the file does not say so: "Lux"'],
  ['A,B,C', ['A', 'B', 'C'], 'taken for probes, though the file does not say so: "A", "B", and "C"'],
  ['Mean temp,Fan,Battery', ['Mean temp'], 'left out as not temperatures: "Fan" and "Battery"'],
])('says what it made of the columns %s', async (names, labels, notice) => {
  const text = lines(`Time,${names}`, '2024-07-14 10:00,10,110,60', '2024-07-14 11:30,60,120,90');
  const { probes, messages } = await readOne(text, { unit: 'C' });
  expect(probes.map(({ label }) => label)).toEqual(labels);
  expect(messages).toEqual([`log.csv: ${notice}`]);
});

it.each([
  ['Minutes,f', '0,50', '90,140'],
  ['Minutes,F,C', '0,50,10', '90,140,60'],
])('takes the letters in %s for units', async (...rows) => {
  expect((await readOne(lines(...rows))).probes).toEqual([probe('Probe 1', 2, 10, 60)]);
});

it('takes no first row with a damaged reading for the header, whatever the times are called', async () => {
  const rows = ['Meat,#DIV/0!,10:00', 'Pit,110,10:00', 'Meat,10,10:30', 'Pit,120,11:30', 'Meat,60,11:30'];
  const { probes, codes } = await readOne(lines('entity_id,state,last_changed', ...rows), { unit: 'C' });
  expect(probes).toEqual([MEAT, PIT]);
  expect(codes).toContain('cells_skipped');
});

it('takes a column named for a food as a probe', async () => {
  const { probes } = await readOne(lines('Minutes,Brisket,Minute steak (F)', '0,50,50', '90,140,140'));
  expect(probes).toEqual([probe('Brisket', 2, 10, 60), probe('Minute steak', 2, 10, 60)]);
});

it.each([
  ['noon without AM or PM', '2024-07-14T11:00', ['14 11:00', '14 12:00', '14 12:30', '14 1:00']],
  ['midnight without AM or PM', '2024-07-14T23:00', ['14 11:00', '15 12:00', '15 12:30', '15 1:00']],
  ['midnight under one date', '2024-07-14T23:00', ['14 23:00', '14 23:30', '14 0:30', '14 1:00']],
])('follows a dated clock past %s, and says so', async (_what, start, times) => {
  const cook = await readOne(lines('Time,Meat (C)', ...times.map((time, row) => `2024-07-${time},${10 + row}`)));
  expect(cook).toMatchObject({ durationSeconds: 7200, codes: ['date_assumed'] });
  expect(cook.imported.cook.startedAt).toBe(Date.parse(`${start}Z`));
});

it('says so when the year could be first', async () => {
  const { codes } = await readOne(lines('Time,Meat (C)', '24-07-14 10:00,10', '24-07-14 11:30,60'));
  expect(codes).toEqual(['date_order_assumed']);
});

it('refuses logs side by side whose times differ', async () => {
  const text = lines('Time 1,Meat (C),Time 2,Pit (C)', '10:00,10,12:00,110', '11:30,60,12:10,120');
  await expect(readOne(text)).rejects.toThrow('several columns of times');
});

it.each([
  ['six probes', 6, '20.5,21,22,23,24,25', '60.5,61,62,63,64,65'],
  ['a HeaterMeter with a second output', 2, '110,105,20,nan,nan,80,30', '110,112,60,nan,nan,20,35'],
])('finds the probes of %s without a header', async (_what, count, first, second) => {
  const { probes } = await readOne(lines(`1700000000,${first}`, `1700005400,${second}`), { unit: 'C' });
  expect(probes).toHaveLength(count);
});

it.each([
  ['by day', ['10:00', '19:00', '10:00', '19:00']],
  ['with the second put in after midnight', ['20:00', '5:00', '0:30', '5:00']],
])('starts the times of day afresh with each probe, %s', async (_what, [a, b, c, d]) => {
  const text = lines('Time,Probe,Temp (C)', `${a},Meat,10`, `${b},Meat,60`, `${c},Pit,110`, `${d},Pit,120`);
  expect(await readOne(text)).toMatchObject({ durationSeconds: 9 * 3600, probes: [MEAT, PIT] });
});

it('takes no column of states for the names of probes', async () => {
  const rows = [0, 1, 2, 3].map((row) => `${row},${20 + row},${row % 2 ? 'on' : 'idle'}`);
  expect((await readOne(lines('Minutes,Temp (C),State', ...rows))).probes).toEqual([probe('Probe 1', 4, 20, 23)]);
});

it('takes no letter of a probe for its unit', async () => {
  const { probes } = await readOne(lines('Minutes,Probe A,Probe C', '0,50,230', '90,140,248'), { unit: 'F' });
  expect(probes).toEqual([probe('Probe A', 2, 10, 60), probe('Probe C', 2, 110, 120)]);
});

it('joins names to the units below them where the times have their name beside the units', async () => {
  const { probes } = await readOne(lines(',Meat,Pit', 'Time,°C,°F', '10:00,10,230', '11:30,60,248'));
  expect(probes).toEqual([MEAT, PIT]);
});

it.each(['Date,7/14/2024', 'Cook date: 2024-07-14', '14 July 2024'])('takes the day from "%s" above', async (title) => {
  const { imported } = await readOne(lines(title, '', 'Time,Meat (C)', '10:00,10', '11:30,60'));
  expect(imported.cook.startedAt).toBe(Date.parse('2024-07-14T10:00Z'));
});

it('tells of a second log below the first, and refuses one with other columns', async () => {
  const rows = [0, 10, 20, 30].map((minute) => `${minute},${20 + minute}`);
  expect((await readOne(lines('Minutes,Meat (C)', ...rows, ...rows))).codes).toContain('times_overlap');
  await expect(readOne(lines('Minutes,Meat (C)', ...rows, 'Minutes,Pit (F)', ...rows))).rejects.toThrow('line 6');
});

it.each([
  ['Jul 14 10:00:00', 'Jul 14 11:30:00', '2025-07-14T10:00Z'],
  ['2/13 10:00', '2/13 11:30', '2026-02-13T10:00Z'],
  ['31.12. 23:00', '01.01. 00:30', '2025-12-31T23:00Z'],
])('puts %s in the last year that fits', async (first, last, start) => {
  const cook = await readOne(lines('Time,Meat (C)', `${first},10`, `${last},60`));
  expect(cook).toMatchObject({ durationSeconds: 5400, codes: ['date_assumed'] });
  expect(cook.imported.cook.startedAt).toBe(Date.parse(start));
});

it.each([
  ['23.00 23.15 23.30 23.45 0.30', 5400],
  ['0900 0915 0930 0945 1030', 5400],
  ['1000 1020 1040 1080 1100', 100],
  ['18.00 19.00 20.00', 7200],
  ['18.10 18.30 18.50', 2400],
  ['0900 1000 1100', 7200],
  ['1000 1100 1200', 200],
  ['0010 0020 0030', 20],
])('reads the times %s', async (times, durationSeconds) => {
  const rows = times.split(' ').map((time, row) => `${time},${20 + row}`);
  expect(await readOne(lines('Time,Meat (C)', ...rows))).toMatchObject({ durationSeconds });
});

describe.each(['', 'n/a', '#REF!'])('a cell of "%s" among the times costs only its row', (spoilt) => {
  it.each([
    ['times of day as numbers', 'Time', '18.00', spoilt, '18.30', '19.30'],
    ["a spreadsheet's dates", 'Time', '45487.5', spoilt, '45487.53125', '45487.5625'],
    // An empty date is that of the row above.
    ["a spreadsheet's day numbers", 'Date,Time', '45487,13:00', `${spoilt || '?'},13:15`, '45487,13:30', '45487,14:30'],
    ['AM and PM', 'Time,', '11:30,AM', `12:15,${spoilt}`, '12:30,PM', '1:00,PM'],
  ])('%s', async (_kind, header, ...times) => {
    const cook = await readOne(lines(`${header},Meat (C)`, ...times.map((time, row) => `${time},${20 + row}`)));
    expect(cook).toMatchObject({ durationSeconds: 5400, probes: [probe('Meat', 3, 20, 23)] });
  });
});

it('does not take rising temperatures for times', async () => {
  await expect(readOne(lines('225 °F,100 °F', '226 °F,110 °F', '227 °F,120 °F'))).rejects.toThrow('no column of times');
});

it('refuses tenths of a degree', async () => {
  await expect(readOne(lines('Minutes,Meat (0.1 °C)', '0,100', '90,600'))).rejects.toThrow('parts of a degree');
});
