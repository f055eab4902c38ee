import Sqlite from 'better-sqlite3';
import { type Health, health } from '../common/health.ts';
import { msg, type Values } from '../locales/message.ts';
import { type Damage, isDamage } from './damage.ts';
import { causeOf, isDiskFull } from './failure.ts';
import { IN_MEMORY } from './open.ts';

type Problem =
  'database_rescued' | 'database_replaced' | 'database_damaged' | 'database_busy' | 'disk_full' | 'write_failed';

const problem = (code: Problem, values?: Values): Health =>
  health('problem', code, msg(`storage.${code}.text`, values), msg(`storage.${code}.fix`));

// Made once, since the store sets its health after every write.
const STORING = health('ok', 'ok', msg('storage.ok'));
const NOT_STORING = health('ok', 'in_memory', msg('storage.inMemory'));

export function healthWhileWritable(path: string, damage: Damage | null): Health {
  if (damage) return problem(damage.cookIsSafe ? 'database_rescued' : 'database_replaced', { path: damage.setAside });
  return path === IN_MEMORY ? NOT_STORING : STORING;
}

export function healthAfterFailedWrite(error: unknown): Health {
  if (isDiskFull(error)) return problem('disk_full');
  if (isDamage(error)) return problem('database_damaged');
  if (error instanceof Sqlite.SqliteError && error.code.startsWith('SQLITE_BUSY')) return problem('database_busy');
  return problem('write_failed', { cause: causeOf(error) });
}
