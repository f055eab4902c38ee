import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { textOf } from '../common/errors.ts';
import { type Health, health } from '../common/health.ts';
import { msg } from '../locales/message.ts';
import { IN_MEMORY, inspect } from './open.ts';

const MIN_FREE_BYTES = 20 * 1024 * 1024;

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)));

/** Says what a start would find, and changes nothing. */
export function checkDatabase(path: string): Health {
  if (path === IN_MEMORY) return health('ok', 'ok', msg('storage.check.inMemory'));
  try {
    const file = inspect(path);
    if (file.kind === 'damaged') {
      const text = msg('storage.check.damaged.text', { path, cause: file.text });
      return health('problem', 'database_damaged', text, msg('storage.check.damaged.fix'));
    }
    const place = nearestExisting(resolve(path));
    accessSync(place, constants.W_OK);
    const { bavail, bsize } = statfsSync(place);
    if (bavail * bsize < MIN_FREE_BYTES) {
      const text = msg('storage.check.nearlyFull.text', { path });
      return health('problem', 'disk_full', text, msg('storage.check.nearlyFull.fix'));
    }
    return health('ok', 'ok', msg(`storage.check.${file.kind}`, { path }));
  } catch (error) {
    return health('problem', 'unusable', textOf(error), msg('storage.check.unusable.fix'));
  }
}
