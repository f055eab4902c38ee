import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it } from 'vitest';
import { MINUTE } from '../../src/common/clock.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { memberOf } from '../../src/transfer/builder.ts';
import { sample } from '../store/support.ts';
import { IGRILL, SECOND_IGRILL, START, startTestApp } from '../support/app.ts';
import { lines, probe, readFiles, samplesOf } from './support.ts';

async function upload({ url }, files, query = '') {
  const body = new FormData();
  for (const [name, content] of Object.entries(files)) body.append('file', new Blob([content as string]), name);
  const response = await fetch(`${url}/api/v1/import?${query}`, { method: 'POST', body });
  return { status: response.status, ...((await response.json()) as object) };
}

const stored = ({ operations: { history, readings } }, id) => ({
  cook: history.get(id),
  alerts: history.alertsOf(id),
  marks: history.eventsOf(id),
  gaps: history.gapsOf(id),
  samples: [...readings.runs(id)].flatMap(({ address, samples }) => samples.map((sample) => ({ address, ...sample }))),
});

/** Two thermometers, a target that is reached, a timer, an event, and a dropout. */
async function recordCook(app) {
  const { cook, history, targets, timers } = app.operations;
  const first = await app.addIgrill([20, null]);
  const second = await app.addIgrill([110], { address: SECOND_IGRILL });
  const { id } = cook.start({ name: '=Ribs, "St. Louis" 🔥', serveAt: START + 90 * MINUTE });
  await app.rest.patch(`/api/v1/cooks/${id}`, { notes: 'Oak\nand cherry' });
  const target = {
    mode: 'fixed',
    unit: 'F',
    value: 86,
    low: null,
    high: null,
    preAlertOffset: 5,
    reminderIntervalSecs: 0,
    presetId: null,
  };
  targets.replace(IGRILL, [{ ...target, probeIndex: 1, label: 'Rack, left' }]);
  timers.commandOfProbe({ address: IGRILL, probeIndex: 1, action: 'upsert', mode: 'count_up' });
  timers.commandOfProbe({ address: IGRILL, probeIndex: 1, action: 'start' });
  await first.set(25, 21);
  history.addEvent(id, { kind: 'wrapped', text: '+foil', probe: null });
  second.leave();
  await app.clock.advance(3 * MINUTE);
  second.comeBack();
  await first.set(31, null);
  await app.clock.advance(2 * MINUTE);
  cook.end();
  return id;
}

it('brings a whole cook to another Pitwatch as JSON', async () => {
  const [source, other] = [await startTestApp(), await startTestApp()];
  const id = await recordCook(source);
  const before = stored(source, id);
  for (const part of [before.alerts, before.gaps, before.marks, before.cook.timers, before.cook.foods])
    expect(part).not.toEqual([]);
  const { text, headers } = await source.rest.get(`/api/v1/cooks/${id}/export`);
  expect(headers.get('content-disposition')).toMatch(/^attachment; filename="=Ribs, 'St. Louis' _.json"/);
  expect((await other.rest.post('/api/v1/import', text)).json.cooks).toMatchObject([
    { id, duplicate: false, format: 'pitwatch-json' },
  ]);
  expect(stored(other, id)).toEqual(before);
});

it('knows each of its four exports again, whatever the file is called', async () => {
  const app = await startTestApp();
  const id = await recordCook(app);
  const paths = [
    'v1/cooks/%/export',
    'v1/cooks/%/export?format=CSV&unit=F',
    'sessions/%/export',
    'sessions/%/export?format=csv',
  ];
  for (const path of paths) {
    const { text } = await app.rest.get(`/api/${path.replace('%', id)}`);
    expect((await upload(app, { file: text })).cooks, path).toMatchObject([{ id, duplicate: true }]);
  }
  expect(app.operations.history.count()).toBe(1);
});

it.each(['csv', 'json'])('keeps every sample and quantity in %s', async (format) => {
  const app = await startTestApp();
  const heating = { actual1: 180, actual2: null, setpoint1: 200, setpoint2: 0 };
  const grill = [
    sample(START + 5, [null, 93 + 8 / 9], { seq: 1, battery: 80, propane: 25, heating }),
    {
      ...sample(START + 2005, []),
      seq: 2,
      probes: [
        { index: 1, celsius: -3.05 },
        { index: 101, celsius: 120 },
      ],
    },
  ];
  const beacon = [sample(START + 1000, [18.5], { seq: 1, humidity: 55.5, dewPoint: 9.2, pressure: 1013.2 })];
  const members = [memberOf('A', START, { probeNames: { 2: '=Flat: "thin" (°F)', 101: 'Pit' } }), memberOf('B', START)];
  const cook = newCook(START, { name: '-Côte', notes: 'Oak,\r\ncherry', endedAt: START + 9000, members });
  const marks = [
    { id: 'a', at: START + 1500, kind: 'fuel', text: null, probe: null },
    { id: 'b', at: START + 8000, kind: 'note', text: '@home', probe: null },
  ];
  app.operations.history.insert([
    {
      cook,
      marks,
      gaps: [],
      alerts: [],
      tracks: [
        { address: 'A', samples: grill },
        { address: 'B', samples: beacon },
      ],
    },
  ]);

  const { text } = await app.rest.get(`/api/v1/cooks/${cook.id}/export?format=${format}`);
  const [read] = await readFiles({ file: text });
  const { name, notes, startedAt, endedAt } = cook;
  expect(read.cook).toMatchObject({ name, notes, startedAt, endedAt, members });
  expect(read.marks).toMatchObject(marks.map(({ id: _id, ...mark }) => mark));
  expect([samplesOf(read, 0), samplesOf(read, 1)]).toEqual([grill, beacon]);
  if (format === 'csv') expect(text).not.toMatch(/(?:^|,)"?[=@+]|,-C/m);
});

it('asks its questions, previews, and stores once they are answered', async () => {
  const app = await startTestApp();
  const table = (celsius) =>
    lines('Time,Temperature', `03/04/2024 10:00,${celsius}`, `03/04/2024 11:00,${celsius + 1}`);
  const files = { 'Ribs flat.csv': table(60), 'Ribs point.csv': table(70) };
  const answers = 'dateOrder=dmy&unit=c&timeZone=Europe/Berlin';
  expect(await upload(app, files)).toMatchObject({ status: 422, code: 'ambiguous_date_order' });
  expect(await upload(app, files, 'dateOrder=dmy')).toMatchObject({
    status: 422,
    code: 'ambiguous_unit',
    error: expect.stringContaining('Ribs flat.csv'),
  });

  const cook = {
    name: 'Ribs',
    startedAt: '2024-04-03T08:00:00.000000+00:00',
    durationSeconds: 3600,
    probes: [probe('Ribs flat', 2, 60, 61), probe('Ribs point', 2, 70, 71)],
  };
  expect((await upload(app, files, `${answers}&dryRun=true`)).cooks).toMatchObject([{ ...cook, id: null }]);
  expect(app.operations.history.count()).toBe(0);
  const [{ id }] = (await upload(app, files, answers)).cooks;
  expect((await app.rest.get(`/api/v1/cooks/${id}/series`)).json.probes).toMatchObject([
    { values: [60, 61] },
    { values: [70, 71] },
  ]);
  expect((await upload(app, { 'one.csv': table(70) }, answers)).cooks).toMatchObject([{ id, duplicate: true }]);
});

it('gives notices and refusals in English, and as messages for any language', async () => {
  const app = await startTestApp();
  const german = translatorFor({ language: 'de' });
  const table = lines('Time,Temp_c', '2024-04-03 10:00,10', 'noon,20', '2024-04-03 10:03,60');
  const [{ notices, probes }] = (await upload(app, { 'ribs.csv': table })).cooks;
  expect(probes.map(({ label, labelText }) => [label, german(labelText)])).toEqual([['Probe 1', 'Fühler 1']]);
  expect(notices.map(({ message, text }) => [message, german(text)])).toEqual([
    [
      'ribs.csv: 1 row was left out (line 3: "noon" is not a time)',
      'ribs.csv: 1 Zeile wurde übersprungen (Zeile 3: „noon“ ist keine Zeit)',
    ],
  ]);
  const { error, text } = await upload(app, { 'ribs.csv': '' });
  expect([error, german(text)]).toEqual(['ribs.csv: is empty', 'ribs.csv: Die Datei ist leer']);
});

it('stores nothing when one file of several is bad, and checks its query', async () => {
  const app = await startTestApp();
  const files = { 'good.csv': lines('seconds,meat_c', '0,5'), 'bad.csv': 'no table' };
  expect(await upload(app, files)).toMatchObject({
    status: 422,
    code: 'unreadable_file',
    error: expect.stringMatching(/^bad\.csv/),
  });
  expect(await upload(app, files, 'timeZone=Mars')).toMatchObject({ status: 400, field: 'timeZone' });
  expect(app.operations.history.count()).toBe(0);
  expect((await app.rest.get('/api/v1/cooks/none/export')).status).toBe(404);
});

it.each([
  ['before a byte of it has come', { 'Content-Length': 100_000_001 }, 0],
  ['that does not say its length', {}, 101],
  ['in a form that does not say its length', { 'Content-Type': 'multipart/form-data; boundary=b' }, 101],
])('refuses more than 100 MB %s', async (_how, headers, megabytes) => {
  const { url } = await startTestApp();
  const call = request(`${url}/api/v1/import`, { method: 'POST', headers }).on('error', () => {});
  call.flushHeaders();
  if (megabytes > 0) call.write('--b\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\n');
  const megabyte = Buffer.alloc(1e6);
  for (let count = 0; count < megabytes; count++) call.write(megabyte);
  const [response] = await once(call, 'response');
  expect([response.statusCode, JSON.parse(await response.toArray()).code]).toEqual([413, 'too_large']);
  call.destroy();
});
