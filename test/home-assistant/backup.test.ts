import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { SECOND } from '../../src/common/clock.ts';
import { temporaryFolder } from '../support/folders.ts';
import { ADDRESS, house, PROBE_1 } from './support/house.ts';

const SCRIPT = join(import.meta.dirname, '../../addon/hot-backup.mjs');
const backup = (...args) => promisify(execFile)(process.execPath, [SCRIPT, ...args]);

test.each([
  ['', '-wal'],
  ['-wal', ''],
])('a backup that copies db%s and much later db%s restores the running cook', async (first, second) => {
  const folder = temporaryFolder();
  const [live, copy] = [join(folder, 'live.db'), join(folder, 'copy.db')];
  const home = await house({ broker: false, settings: { dbPath: live } });
  const { id } = home.operations.targets.set(PROBE_1, home.operations.presets.target('brisket'));
  for (let celsius = 21; celsius < 60; celsius++) await home.heat(celsius);
  const recorded = home.operations.readings.count(id);

  await backup('hold', live);
  const untouched = readFileSync(live);
  writeFileSync(copy + first, readFileSync(live + first));
  // Far more pages than make SQLite move its log into the database.
  const notes = 'x'.repeat(1_000_000);
  for (let round = 0; round < 8; round++) {
    home.operations.history.edit(id, { notes: `${round}${notes}`.replaceAll('x', String(round)) });
    await home.heat(60 + round, 2 * SECOND);
  }
  writeFileSync(copy + second, readFileSync(live + second));
  expect(readFileSync(live).equals(untouched)).toBe(true);
  await backup('release', live);

  const restored = await house({ broker: false, settings: { dbPath: copy } });
  expect(restored.operations.system.health().storage.code).toBe('ok');
  expect(restored.operations.cook.current).toMatchObject({
    id,
    foods: [{ name: 'Brisket', placements: [{ address: ADDRESS }] }],
  });
  expect(restored.operations.readings.count(id)).toBeGreaterThanOrEqual(recorded);
});

test('a backup before the first start has nothing to hold', async () => {
  await expect(backup('hold', join(temporaryFolder(), 'pitwatch.db'))).resolves.toMatchObject({ stderr: '' });
});
