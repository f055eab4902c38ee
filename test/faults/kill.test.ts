import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, watch } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { format1File, query } from '../store/format-1/support.ts';
import { createOriginal } from '../store/support.ts';
import { IGRILL, START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { PROGRAM } from '../support/program.ts';
import { expectAllStored, simulating, storedReadings } from './support.ts';

const KILLS = { writing: 25, converting: 20, upgrading: 20, creating: 5 };
const PATIENCE_MS = 300_000;

async function nextChangeOf(path) {
  const watcher = watch(path);
  await once(watcher, 'change');
  watcher.close();
}

test(`after each of ${KILLS.writing} kills in a write, the cook resumes with every reading that was broadcast`, {
  timeout: PATIENCE_MS,
}, async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const broadcast = [];
  let run = await simulating(dbPath);
  const { cook } = (await run.setPitRange(30, 40)).json;
  const { alert } = (await run.client.until(({ type }) => type === 'target_exceeded')).payload;
  // It would pass and return with each new simulator, which starts cold.
  await run.setPitRange(10, 20);

  for (let kill = 1; kill <= KILLS.writing; kill++) {
    await run.rest.patch(`/api/v1/cooks/${cook.id}`, { name: `Kill ${kill}` });
    await run.moreReadings(30 + kill);
    // Long notes make a write of a hundred pages, and the kill comes with the first change to the log.
    const notes = String(kill % 10).repeat(100_000);
    const noting = run.rest.patch(`/api/v1/cooks/${cook.id}`, { notes }).catch(() => null);
    await nextChangeOf(`${dbPath}-wal`);
    await Promise.all([once(run.client.socket, 'close'), run.kill()]);
    const noted = await noting;
    broadcast.push(...run.readings());

    run = await simulating(dbPath);
    const state = (await run.rest.get('/api/v1/state')).json;
    expect(state.health.storage.code).toBe('ok');
    expect(state.cook).toMatchObject({ id: cook.id, name: `Kill ${kill}`, ...(noted && { notes }) });
    expect(state.cook.notes ?? '').toMatch(/^(?:(\d)\1{99999})?$/);
    expect(state.cook.gaps).toHaveLength(kill);
    expect(state.alerts.filter(({ type }) => type === 'target_exceeded')).toMatchObject([{ id: alert.id }]);
    await expectAllStored(run.rest, cook.id, broadcast);
  }
  // Readings are packed by the 1024, which is a write of its own kind.
  expect(broadcast.length).toBeGreaterThan(1024);
});

/** Kills a start `afterMs` after its first change to the folder, or once it serves. Gives how long it had got. */
async function startAndKill(dbPath, afterMs) {
  const env = { PITWATCH_DB_PATH: dbPath, PITWATCH_PORT: '0', PITWATCH_RADIO: 'none' };
  const child = spawn(process.execPath, [PROGRAM], { env });
  const closed = once(child, 'close');
  let output = '';
  child.stdout.on('data', (data) => {
    output += data;
    if (output.includes('is at')) child.kill('SIGKILL');
  });
  await nextChangeOf(dirname(dbPath));
  const startedAt = performance.now();
  const timer = setTimeout(() => child.kill('SIGKILL'), afterMs);
  const [, signal] = await closed;
  clearTimeout(timer);
  expect(signal).toBe('SIGKILL');
  return { tookMs: performance.now() - startedAt, served: output.includes('is at') };
}

/** Spreads kills over the time that a start takes, each on a new file, which `check` then gets. */
async function killAcrossAStart(kills, prepare, check) {
  const prepared = () => prepare(join(temporaryFolder(), 'pitwatch.db'));
  let { tookMs } = await startAndKill(prepared(), PATIENCE_MS);
  for (let kill = 0, tries = 0; kill < kills; tries++) {
    expect(tries).toBeLessThan(5 * kills);
    const dbPath = prepared();
    const start = await startAndKill(dbPath, (tookMs * kill) / kills);
    if (start.served) tookMs = Math.min(tookMs, start.tookMs) * 0.9;
    else kill++;
    const app = await startTestApp({ dbPath });
    expect(app.operations.system.health().storage.code).toBe('ok');
    await check(app, dbPath);
    await app.stop();
  }
}

test(`after each of ${KILLS.converting} kills in a conversion, the original's cook resumes whole`, {
  timeout: PATIENCE_MS,
}, async () => {
  const source = join(temporaryFolder(), 'original.db');
  const { db, insert } = createOriginal(source);
  const ofTheCook = { session_id: 'brisket', address: IGRILL };
  const rows = Array.from({ length: 5000 }, (_, seq) => ({
    ...{ ...ofTheCook, seq, probe_index: 1, temperature: 20 + (seq % 50) },
    recorded_at: new Date(START - (5000 - seq) * 1000).toISOString(),
  }));
  insert('sessions', { id: 'brisket', started_at: rows[0].recorded_at });
  insert('session_devices', ofTheCook);
  insert('session_targets', { ...ofTheCook, probe_index: 1, mode: 'fixed', target_value: 93 });
  insert('probe_readings', ...rows);
  db.close();

  const prepare = (dbPath) => {
    copyFileSync(source, dbPath);
    return dbPath;
  };
  await killAcrossAStart(KILLS.converting, prepare, async ({ operations, rest }, dbPath) => {
    expect(operations.cook.current.id).toBe('brisket');
    expect(targetsOf(operations.cook.current)).toMatchObject([{ value: 93 }]);
    const stored = (await storedReadings(rest, 'brisket')).map((reading) => reading.split(' '));
    expect(stored.map(([at, celsius]) => [Date.parse(at), Number(celsius)]).join()).toBe(
      rows.map((row) => [Date.parse(row.recorded_at), row.temperature]).join(),
    );
    expect(readFileSync(`${dbPath}.original`).equals(readFileSync(source))).toBe(true);
  });
});

test(`after each of ${KILLS.upgrading} kills in the upgrade from format 1, every cook is whole and the alarm rings on`, {
  timeout: PATIENCE_MS,
}, async () => {
  const source = format1File('done-unanswered');
  // With this many old cooks, the migration takes a good part of the start.
  const OLD_COOKS = 2000;
  new Sqlite(source)
    .exec(
      `WITH RECURSIVE counter (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counter WHERE n < ${OLD_COOKS})
         INSERT INTO cooks (id, started_at, start_reason, ended_at) SELECT 'old' || n, n, 'user', n + 1 FROM counter;
       INSERT INTO targets SELECT id, 'A', 1, 'fixed', 'C', 74, NULL, NULL, 5, 0, 'Chicken', NULL
         FROM cooks WHERE ended_at IS NOT NULL`,
    )
    .close();
  const [alarm] = query(source, "SELECT id FROM alerts WHERE type = 'target_reached'");
  let interrupted = 0;

  const prepare = (dbPath) => {
    copyFileSync(source, dbPath);
    return dbPath;
  };
  await killAcrossAStart(KILLS.upgrading, prepare, ({ operations: { cook, alerts, history } }, dbPath) => {
    expect(cook.current.foods).toMatchObject([{ name: 'Brisket', phase: 'done' }]);
    expect(alerts.open().filter(({ severity }) => severity === 'urgent')).toMatchObject([alarm]);
    const cooks = history.list({ limit: OLD_COOKS + 1, offset: 0 });
    expect(cooks.map(({ foods }) => foods.length).join('')).toBe('1'.repeat(OLD_COOKS + 1));
    expect(readFileSync(`${dbPath}.format-1`).equals(readFileSync(source))).toBe(true);
    // The second start made a copy too, so the first had made its own and had not finished.
    if (existsSync(`${dbPath}.format-1-2`)) interrupted++;
  });
  expect(interrupted).toBeGreaterThan(0);
});

test(`after each of ${KILLS.creating} kills in the first migration, a cook can be stored`, {
  timeout: PATIENCE_MS,
}, async () => {
  await killAcrossAStart(
    KILLS.creating,
    (dbPath) => dbPath,
    async ({ addIgrill, operations }) => {
      await addIgrill([20]);
      const { id } = operations.cook.start();
      expect(operations.history.list({ limit: 9, offset: 0 })).toMatchObject([{ id }]);
    },
  );
});
