import { textOf } from '../common/errors.ts';
import { type Message, type MessageKey, msg } from '../locales/message.ts';

export const isDiskFull = (error: unknown): boolean =>
  ['SQLITE_FULL', 'SQLITE_IOERR_SHMSIZE', 'ENOSPC'].includes(Object(error).code);

/** By the start of the code, since SQLite's extended codes add an ending, as in `SQLITE_IOERR_WRITE`. */
const SQLITE_FAILURES: readonly (readonly [code: string, key: MessageKey])[] = [
  ['SQLITE_BUSY', 'storage.cause.busy'],
  ['SQLITE_READONLY', 'storage.cause.readOnly'],
  ['SQLITE_CANTOPEN', 'storage.cause.cannotOpen'],
  ['SQLITE_IOERR', 'storage.cause.inputOutput'],
  ['SQLITE_NOTADB', 'storage.cause.notDatabase'],
  ['SQLITE_CORRUPT', 'storage.cause.corrupt'],
];

/** Why the database failed, to follow a colon. */
export function causeOf(error: unknown): Message {
  if (isDiskFull(error)) return msg('storage.cause.full');
  const key = SQLITE_FAILURES.find(([code]) => String(Object(error).code).startsWith(code))?.[1];
  return key ? msg(key) : textOf(error);
}
