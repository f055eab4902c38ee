// Keeps the database fit to be copied, file by file, while a cook is being recorded.
// The Supervisor runs `hold DATABASE` before a backup and `release DATABASE` after it.
//
// While one reader stays inside a transaction, SQLite does not reuse its write-ahead log and only appends to it.
// The database and any later length of that log then restore whole, in whichever order they are copied.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';

/** Lets go even if the Supervisor dies in the middle of a backup. */
const MAX_HOLD_MS = 60 * 60_000;

const [command, path] = process.argv.slice(2);
const marker = `${path}-hold`;

async function hold() {
  if (!existsSync(path)) return;
  writeFileSync(marker, '');
  const reader = fork(import.meta.filename, ['read', path], { detached: true, stdio: 'ignore' });
  const [outcome] = await Promise.race([once(reader, 'message'), once(reader, 'exit')]);
  if (outcome !== 'reading') throw new Error(`Could not read ${path}, so a backup of it might not be whole.`);
  reader.disconnect();
  reader.unref();
}

function read() {
  const database = new Database(path, { fileMustExist: true });
  database.pragma('wal_checkpoint(TRUNCATE)');
  database.exec('BEGIN; SELECT count(*) FROM sqlite_schema');
  process.send('reading');
  const timer = setInterval(() => {
    if (existsSync(marker) && performance.now() < MAX_HOLD_MS) return;
    clearInterval(timer);
    database.close();
  }, 200);
}

const release = () => rmSync(marker, { force: true });

try {
  const action = { hold, read, release }[command];
  if (!action || !path) throw new Error('Usage: hot-backup.mjs hold|release DATABASE');
  await action();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
