import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SECOND } from '../../../src/common/clock.ts';
import { COOKS } from './cooks.ts';
import { houseWithFile, pathOf, query } from './support.ts';

// Copy this folder into a checkout of commit bf6aab9, and run this file there with WRITE_FORMAT_1=1.

const stops = {};

test.runIf(process.env.WRITE_FORMAT_1).each(Object.entries(COOKS))('write %s', async (name, { probes, cooking }) => {
  const { home, dbPath } = await houseWithFile(probes);
  await cooking(home, dbPath);
  await home.pass(10 * SECOND);
  await home.restart(() => {
    expect(query(dbPath, 'PRAGMA user_version')).toEqual([{ user_version: 1 }]);
    writeFileSync(pathOf(name, 'db.gz'), gzipSync(readFileSync(dbPath), { level: 9 }));
    stops[name] = { stoppedAt: home.clock.now(), probes: home.scene.probes };
    writeFileSync(pathOf('stops', 'json'), JSON.stringify(stops));
  });
});
