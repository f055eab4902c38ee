import Sqlite from 'better-sqlite3';
import { messageOf } from '../common/errors.ts';
import type { Health } from '../common/health.ts';
import { type Damage, isDamage } from './damage.ts';
import { IN_MEMORY, isDiskFull } from './open.ts';

/** While writes succeed. */
export function healthAtRest(path: string, damage: Damage | null): Health {
  if (damage?.cookIsSafe) {
    return {
      state: 'problem',
      code: 'database_rescued',
      message: `The database was damaged. It is now ${damage.setAside}, and what could be read was taken over.`,
      fix: 'A running cook goes on. Check the disk, and restore a backup if an earlier cook is missing.',
    };
  }
  if (damage) {
    return {
      state: 'problem',
      code: 'database_replaced',
      message: `The database was damaged. It is now ${damage.setAside}, and a new one is in use.`,
      fix: 'If a cook was running, start it again with its targets. Restore a backup to get earlier cooks back.',
    };
  }
  return path === IN_MEMORY
    ? { state: 'ok', code: 'in_memory', message: 'Nothing is kept once Pitwatch stops' }
    : { state: 'ok', code: 'ok', message: 'Cooks are being stored' };
}

/** After a write that failed. */
export function healthAfter(error: unknown): Health {
  const problem = (code: string, cause: string, fix: string): Health => ({
    state: 'problem',
    code,
    message: `${cause} Alarms go on, and readings wait in memory.`,
    fix,
  });
  if (isDiskFull(error)) {
    return problem('disk_full', 'The disk is full.', 'Free some space, and do not restart until then.');
  }
  if (isDamage(error)) {
    return problem('database_damaged', 'The database is damaged.', 'Restart after the cook, to have it set aside.');
  }
  if (error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY')) {
    return problem(
      'database_busy',
      'Another program is writing to the database.',
      'If this lasts, close that program.',
    );
  }
  return problem(
    'write_failed',
    `The database cannot be written: ${messageOf(error)}.`,
    'Check the disk for space and faults.',
  );
}
