import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { newCook } from '../../src/cook/model/cook.ts';
import { checkDatabase } from '../../src/store/check.ts';
import { MIGRATIONS } from '../../src/store/migrations.ts';
import { openDatabase } from '../../src/store/open.ts';
import { temporaryFolder } from '../support/folders.ts';
import { capturedLogs } from '../support/logs.ts';
import { createOriginal, openStore, sample } from './support.ts';

const log = capturedLogs().main;

function storedCook(readings = 0) {
  const path = join(temporaryFolder(), 'new', 'folder', 'pitwatch.db');
  const store = openStore(path);
  const cook = newCook(0, { name: 'Brisket' });
  store.commit(() => {
    store.cooks.save(cook);
    for (let i = 0; i < readings; i++) store.samples.append(cook.id, 'A', sample(i, [i]));
  });
  store.close();
  return path;
}

const pragma = (path, name) => {
  const db = new Sqlite(path, { readonly: true });
  const value = db.pragma(name, { simple: true });
  db.close();
  return value;
};

test('a new file is in WAL mode and the newest format', () => {
  const path = storedCook();
  expect([pragma(path, 'journal_mode'), pragma(path, 'user_version')]).toEqual(['wal', MIGRATIONS.length]);
});

test('a migration runs after a backup in the old format', () => {
  const path = storedCook();
  const db = openDatabase(path, log, [...MIGRATIONS, 'ALTER TABLE cooks ADD wood TEXT']);
  expect(db.prepare('SELECT name, wood FROM cooks').all()).toEqual([{ name: 'Brisket', wood: null }]);
  db.close();
  expect(openStore(`${path}.format-${MIGRATIONS.length}`).cooks.unended()).toMatchObject([{ name: 'Brisket' }]);
});

test('a migration that fails halfway changes nothing', () => {
  const path = storedCook();
  expect(() => openDatabase(path, log, [...MIGRATIONS, 'DELETE FROM cooks; DROP TABLE nothing'])).toThrow(
    'Cannot open',
  );
  expect(openStore(path).cooks.unended()).toMatchObject([{ name: 'Brisket' }]);
});

test.each([
  ['of a newer Pitwatch', (path) => openDatabase(path, log, [...MIGRATIONS, 'SELECT 1']), /newer Pitwatch/],
  ['of another program', (path) => new Sqlite(path).exec('CREATE TABLE recipes (name)'), /some other program/],
  [
    'of a newer original',
    (path) => createOriginal(path).db.exec("INSERT INTO schema_version VALUES (8, '')"),
    /version 8 of igrill-remote-server/,
  ],
])('a file %s is refused untouched', (_name, create, complaint) => {
  const path = join(temporaryFolder(), 'x.db');
  create(path).close();
  const before = readFileSync(path);
  expect(() => openStore(path)).toThrow(complaint);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(checkDatabase(path)).toMatchObject({ state: 'problem', message: expect.stringMatching(complaint) });
});

test.each([
  ['no database at all', (bytes) => bytes.fill('smoke')],
  ['overwritten in the middle', (bytes) => bytes.fill(0xff, bytes.length - 9000, bytes.length - 3000)],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
])('a file that is %s is set aside, never overwritten, and the user is told', (_name, damage) => {
  const path = storedCook(900);
  const damaged = damage(readFileSync(path));
  for (const aside of [`${path}.damaged`, `${path}.damaged-2`]) {
    writeFileSync(path, damaged);
    expect(checkDatabase(path).code).toBe('database_damaged');
    expect(existsSync(aside)).toBe(false);
    const store = openStore(path);
    expect(store.health.current).toMatchObject({ state: 'problem', message: expect.stringContaining(aside) });
    expect(readFileSync(aside).equals(damaged)).toBe(true);
    store.commit(() => store.cooks.save(newCook(1)));
    expect(store.cooks.list({ limit: 1, offset: 0 })).toMatchObject([{ startedAt: 1 }]);
    store.close();
  }
});

test('a folder in place of the file gets a clear error', () => {
  expect(() => openStore(temporaryFolder())).toThrow(/^Cannot open the database/);
});

test.each([
  ['works', (store) => store.shrink()],
  // No checkpoint can be made inside a transaction.
  ['fails', (store) => store.commit(() => store.shrink())],
])('the database still waits for another program after a shrink that %s', (_, shrink) => {
  const store = openStore(storedCook(10));
  const exec = vi.spyOn(Sqlite.prototype, 'exec');
  onTestFinished(() => exec.mockRestore());
  shrink(store);
  const [db] = exec.mock.contexts;
  expect(db.pragma('busy_timeout', { simple: true })).toBe(250);
});
