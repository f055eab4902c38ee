import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { house } from '../../home-assistant/support/house.ts';
import { temporaryFolder } from '../../support/folders.ts';

export const pathOf = (name, ending) => join(import.meta.dirname, `${name}.${ending}`);

/** A copy of a file that format 1 wrote. */
export function format1File(name, dbPath = join(temporaryFolder(), 'pitwatch.db')) {
  writeFileSync(dbPath, gunzipSync(readFileSync(pathOf(name, 'db.gz'))));
  return dbPath;
}

export function query(dbPath, sql) {
  const db = new Sqlite(dbPath);
  const rows = db.prepare(sql).all();
  db.close();
  return rows;
}

export async function houseWithFile(probes) {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const scene = { probes: [...probes] };
  return { dbPath, home: await house({ broker: false, notify: ['mobile_app_iphone'], scene, settings: { dbPath } }) };
}
