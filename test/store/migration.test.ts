import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newCook } from '../../src/cook/model/cook.ts';
import { withTargets } from '../../src/cook/model/target-commands.ts';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { checkDatabase } from '../../src/store/check.ts';
import { toFormat2 } from '../../src/store/format-2/migrate.ts';
import { MIGRATIONS } from '../../src/store/migrations.ts';
import { inspect } from '../../src/store/open.ts';
import { Tables } from '../../src/store/tables.ts';
import { format1File } from './format-1/support.ts';
import { openStore } from './support.ts';

const degrees = fc.option(fc.oneof(fc.integer({ min: -20, max: 450 }), fc.constantFrom(54.5, 88, 100, 101, 212, 213)));
const name = fc.constantFrom(null, 'Brisket', 'Pit', ' grill 2 ', 'Grilled chicken', 'Kamado', 'Ofen temperatur');
const target = fc
  .record({
    probeIndex: fc.constantFrom(1, 2, 3, 4, 101),
    mode: fc.constantFrom('fixed', 'range'),
    unit: fc.constantFrom('C', 'F'),
    value: degrees,
    low: degrees,
    width: fc.option(fc.integer({ min: 0, max: 30 })),
    preAlertOffset: fc.nat(20),
    reminderIntervalSecs: fc.constantFrom(0, 300),
    label: name,
    presetId: fc.constantFrom(null, null, 'brisket', 'pit_low_and_slow', 'ab'.repeat(16)),
  })
  .map(({ width, ...rest }) => ({ ...rest, address: 'A', high: width === null ? null : (rest.low ?? 50) + width }));

const withoutIds = (value) => JSON.parse(JSON.stringify(value, (key, field) => (key === 'id' ? undefined : field)));

test('stored targets become the foods and pits that setting them makes, and read back exactly', () => {
  const targets = fc.uniqueArray(target, { selector: ({ probeIndex }) => probeIndex });
  const property = fc.property(targets, name, fc.option(fc.constant(9)), (targets, probeName, endedAt) => {
    const probeNames = probeName ? { 1: probeName } : {};
    const db = new Sqlite(':memory:').exec(String(MIGRATIONS[0]));
    db.prepare("INSERT INTO cooks (id, started_at, start_reason, ended_at) VALUES ('c', 5, 'user', ?)").run(endedAt);
    db.prepare("INSERT INTO members VALUES ('c', 'A', NULL, NULL, ?, 5, NULL)").run(JSON.stringify(probeNames));
    const insert =
      db.prepare(`INSERT INTO targets VALUES ('c', @address, @probeIndex, @mode, @unit, @value, @low, @high,
      @preAlertOffset, @reminderIntervalSecs, @label, @presetId)`);
    for (const target of targets) insert.run(target);
    toFormat2(db);
    const cook = new Tables(db).cooks.find('c');
    db.close();

    expect(withoutIds(cook)).toEqual(withoutIds(withTargets(newCook(5, { members: cook.members, endedAt }), targets)));
    expect(targetsOf(cook)).toEqual(targets.toSorted((a, b) => a.probeIndex - b.probeIndex));
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('the step to format 2 imports nothing that a later release may change', () => {
  const folder = join(import.meta.dirname, '../../src/store/format-2');
  const imported = readdirSync(folder).flatMap((file) =>
    [...readFileSync(join(folder, file), 'utf8').matchAll(/ from '([^']+)'/g)].map(([, path]) => path),
  );
  expect(new Set(imported.filter((path) => !path.startsWith('./')))).toEqual(new Set(['better-sqlite3']));
});

test('a check leaves a file of format 1 as it is, and an upgrade keeps a copy of it', () => {
  const path = format1File('ended');
  const before = readFileSync(path);
  expect([inspect(path), checkDatabase(path).state]).toEqual([{ kind: 'pitwatch', version: 1 }, 'ok']);
  expect([readFileSync(path).equals(before), existsSync(`${path}.format-1`)]).toEqual([true, false]);
  openStore(path).close();
  expect(inspect(path)).toEqual({ kind: 'pitwatch', version: MIGRATIONS.length });
  expect(readFileSync(`${path}.format-1`).equals(before)).toBe(true);
});
