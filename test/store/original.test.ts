import { chmodSync, copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { inspect } from '../../src/store/open.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { hasShared, readSharedJson, sharedPath } from '../support/shared.ts';
import { createOriginal, openStore, samplesOf } from './support.ts';

const ID = 'a'.repeat(32);
const own = { session_id: ID, address: IGRILL };
const at = (time) => Date.parse(`2026-02-01T${time}Z`);

function fill({ insert }, ended_at: string | null = '2026-02-01T11:00:00+00:00') {
  insert('sessions', {
    id: ID,
    started_at: '2026-02-01T10:00:00.123456+00:00',
    ended_at,
    start_reason: 'user',
    name: 'Ribs',
    notes: 'Latest text',
    target_duration_secs: 3600,
  });
  insert('session_devices', { ...own, joined_at: '2026-02-01T10:00:00', left_at: '2026-02-01T10:30:00+00:00' });
  insert('session_targets', { ...own, probe_index: 1, mode: 'fixed', target_value: 195, label: 'Rack', unit: 'F' });
  insert('session_timers', { ...own, probe_index: 1, mode: 'count_down', duration_secs: 'abc', accumulated_secs: 4 });
  insert('session_notes', {
    id: 7,
    session_id: ID,
    created_at: '2026-02-01T10:01:00',
    updated_at: '2026-02-01T10:02:00',
    body: 'Stale',
  });
  insert('push_tokens', { token: 'ab'.repeat(16), updated_at: '2026-02-01T10:00:00.000Z' });
  const reading = (time, seq, temperature) => ({
    ...own,
    recorded_at: `2026-02-01T${time}+00:00`,
    seq,
    probe_index: 1,
    temperature,
  });
  insert(
    'probe_readings',
    reading('10:00:05', 1, 65531),
    reading('10:00:20.500000', 2, null),
    reading('10:20:00', 9, 61.333333333333336),
  );
  insert('device_readings', { ...own, seq: 1, battery: 80, propane: 75, heating_json: '{"heating_actual1": 200}' });
}

test.each([1, 2, 3, 4, 5, 6, 7])(
  'version %i is converted with its live -wal, and a copy is kept untouched',
  (version) => {
    const folder = temporaryFolder();
    const live = createOriginal(join(folder, 'live.db'), version);
    fill(live);
    const path = join(folder, 'igrill.db');
    for (const ending of ['', '-wal']) copyFileSync(join(folder, `live.db${ending}`), path + ending);
    const before = ['', '-wal'].map((ending) => readFileSync(path + ending));
    live.db.close();

    const store = openStore(path);
    const since = (first, value, otherwise) => (version >= first ? value : otherwise);
    expect(store.cooks.find(ID)).toMatchObject({
      startedAt: at('10:00:00.123'),
      endedAt: at('11:00:00'),
      name: since(2, 'Ribs', null),
      notes: since(2, 'Latest text', null),
      noteStamp: since(5, { id: 7, createdAt: at('10:01:00'), updatedAt: at('10:02:00') }, null),
      targetDurationSecs: since(6, 3600, null),
      members: [{ address: IGRILL, joinedAt: at('10:00:00'), leftAt: at('10:30:00') }],
      timers: since(4, [{ durationSecs: null, accumulatedMs: 4000 }], []),
    });
    expect(targetsOf(store.cooks.find(ID))).toMatchObject([
      {
        value: 195,
        preAlertOffset: 5,
        reminderIntervalSecs: 0,
        label: since(2, 'Rack', null),
        unit: since(7, 'F', 'C'),
      },
    ]);
    expect(samplesOf(store, ID)).toMatchObject([
      { at: at('10:00:05'), seq: 1, probes: [{ celsius: -5 }], battery: 80, propane: 75, heating: { actual1: 200 } },
      { at: at('10:00:20.500'), seq: 2, probes: [{ celsius: null }], battery: null, heating: null },
      { at: at('10:20:00'), seq: 9, probes: [{ celsius: 61.333333333333336 }] },
    ]);
    expect(store.gaps.of(ID)).toEqual([{ address: IGRILL, from: at('10:00:20.500'), to: at('10:20:00') }]);
    expect(store.pushTokens.count('')).toBe(since(3, 1, 0));
    expect(['', '-wal'].map((ending, i) => readFileSync(`${path}.original${ending}`).equals(before[i]))).toEqual([
      true,
      true,
    ]);

    store.close();
    expect(openStore(path).cooks.count()).toBe(1);
    expect(existsSync(`${path}.original-2`)).toBe(false);
  },
);

test('a cook that was running in the original goes on, with a device that had dropped out', async () => {
  const dbPath = join(temporaryFolder(), 'igrill.db');
  const original = createOriginal(dbPath);
  fill(original, null);
  original.db.close();

  const app = await startTestApp({ dbPath, autoAdopt: 'false' });
  await app.addIgrill([91]);
  await app.clock.advance(120_000);
  expect(app.raised.map(({ type }) => type)).toEqual(['target_reached', 'target_exceeded']);
  const { readings } = (await app.rest.get(`/api/sessions/${ID}`)).json;
  expect(readings[3]).toMatchObject({ seq: 10, probe_index: 1, temperature: 91 });
});

test('food of an ended cook was done at the first reading at its target, which one under zero is not', () => {
  const path = join(temporaryFolder(), 'igrill.db');
  const original = createOriginal(path);
  fill(original);
  original.db.exec('UPDATE session_targets SET target_value = 140').close();
  expect(openStore(path).cooks.find(ID).foods).toMatchObject([
    { name: 'Rack', phase: 'done', steps: [{ action: 'pull', dueAt: at('10:20:00') }] },
  ]);
});

test.each(['probe_readings', 'session_targets', 'session_timers'])(
  'a row of %s that belongs to no probe stops the conversion, which names it and changes nothing',
  (table) => {
    const path = join(temporaryFolder(), 'igrill.db');
    const original = createOriginal(path);
    fill(original);
    original.db.exec(`UPDATE ${table} SET probe_index = 'one'`).close();

    expect(() => openStore(path)).toThrow(`${path}: a probe_index in the table ${table} is not a whole number`);
    expect(inspect(path)).toEqual({ kind: 'original', version: 7 });
  },
);

const anyCell = fc.oneof(
  fc.constantFrom(null, '', 'null', '[1]', '0000-00-00T00:00:00', '9999-12-31T23:59:59', 0, -1, 1e300, 2n ** 63n - 1n),
  fc.string({ unit: 'binary' }),
  fc.double(),
  fc.uint8Array().map(Buffer.from),
);

/** Every column but those that say what a row belongs to. */
const looseColumns = (db) =>
  db
    .prepare(
      `SELECT tables.name, columns.name FROM sqlite_schema tables, pragma_table_info(tables.name) columns
       WHERE tables.type = 'table' AND tables.name NOT IN ('schema_version', 'sqlite_sequence')
         AND columns.name NOT IN ('id', 'session_id', 'address', 'probe_index') AND NOT columns."notnull"`,
    )
    .raw()
    .all();

test('whatever a cell holds, the cook is converted or imported, and shown with all its readings', async () => {
  const columns = looseColumns(createOriginal(':memory:').db);
  const anyChanges = fc.array(fc.tuple(fc.constantFrom(...columns), anyCell), {
    minLength: 1,
    maxLength: 20,
    size: 'max',
  });
  const importer = await startTestApp();
  const expectWhole = async ({ rest }) => {
    const paths = ['/api/sessions', '/api/v1/state', '/api/v1/cooks', `/api/sessions/${ID}/export?format=csv`];
    for (const part of ['', '/series', '/statistics', '/export']) paths.push(`/api/v1/cooks/${ID}${part}`);
    for (const path of paths) expect((await rest.get(path)).status, path).toBe(200);
    expect((await rest.get(`/api/sessions/${ID}`)).json.readings).toHaveLength(3);
  };
  await fc.assert(
    fc.asyncProperty(anyChanges, fc.boolean(), async (changes, running) => {
      const dbPath = join(temporaryFolder(), 'igrill.db');
      const original = createOriginal(dbPath);
      fill(original, running ? null : undefined);
      for (const [[table, column], cell] of changes) {
        original.db
          .prepare(`UPDATE ${table} SET ${column} = ? WHERE rowid = (SELECT min(rowid) FROM ${table})`)
          .run([cell]);
      }
      original.db.close();

      const upload = await fetch(`${importer.url}/api/v1/import`, { method: 'POST', body: readFileSync(dbPath) });
      expect(upload.status, await upload.text()).toBe(200);
      await expectWhole(importer);
      await importer.rest.delete(`/api/v1/cooks/${ID}`);

      const converter = await startTestApp({ dbPath });
      await converter.clock.advance(120_000);
      await expectWhole(converter);
      await converter.stop();
      expect(converter.logs.lines.filter((line) => /\n\s+at /.test(line))).toEqual([]);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test.skipIf(!hasShared)('a database that the original wrote gives the answers that the original gave', async () => {
  const dbPath = join(temporaryFolder(), 'igrill.db');
  copyFileSync(sharedPath('compat/igrill-v7.db'), dbPath);
  chmodSync(dbPath, 0o644);
  const toTheMillisecond = (json) => JSON.parse(JSON.stringify(json).replace(/(\.\d{3})\d{3}\+00:00/g, '$1000+00:00'));
  const expected = toTheMillisecond(readSharedJson('compat/igrill-v7.expected.json'));
  const app = await startTestApp({ dbPath }, { clock: new VirtualClock(Date.parse('2026-12-22T00:00:00Z')) });

  const found = [];
  for (const summary of (await app.rest.get('/api/sessions')).json.sessions) {
    const detail = (await app.rest.get(`/api/sessions/${summary.sessionId}`)).json;
    const { readings } = detail;
    const probes = [1, 2, 3, 4].map((index) => {
      const rows = readings.filter((row) => row.probe_index === index);
      const values = rows.flatMap((row) => row.temperature ?? []);
      const extreme = (pick) => (values.length > 0 ? pick(...values) : null);
      return [index, { rows: rows.length, nonNull: values.length, min: extreme(Math.min), max: extreme(Math.max) }];
    });
    found.push({
      ...summary,
      ...detail,
      active: summary.endTs === null,
      devices: summary.devices.map(({ address }) => address),
      pollCycles: new Set(readings.map(({ seq }) => seq)).size,
      firstRecordedAt: readings[0].recorded_at,
      lastRecordedAt: readings.at(-1).recorded_at,
      probes: Object.fromEntries(probes),
    });
  }
  expect(found).toMatchObject(expected.sessions);
  expect(app.operations.cook.current.id).toBe(expected.activeSessionId);
  await app.stop();
  expect(openStore(dbPath).pushTokens.count('')).toBe(expected.pushTokenCount);
  expect(readFileSync(`${dbPath}.original`).equals(readFileSync(sharedPath('compat/igrill-v7.db')))).toBe(true);
});
