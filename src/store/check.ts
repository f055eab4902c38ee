import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../common/errors.ts';
import type { Health } from '../common/health.ts';
import { IN_MEMORY, inspect } from './open.ts';

const LITTLE_ROOM_BYTES = 20 * 1024 * 1024;

const fine = (message: string): Health => ({ state: 'ok', code: 'ok', message });
const problem = (code: string, message: string, fix: string): Health => ({ state: 'problem', code, message, fix });

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)));

/** Says what a start would find, and changes nothing. */
export function checkDatabase(path: string): Health {
  if (path === IN_MEMORY) return fine('In memory: nothing is kept');
  try {
    const file = inspect(path);
    if (file.kind === 'damaged') {
      return problem(
        'database_damaged',
        `${path} is damaged: ${file.cause}`,
        'Restore a backup, or start Pitwatch to have it set aside.',
      );
    }
    const place = nearestExisting(resolve(path));
    accessSync(place, constants.W_OK);
    const { bavail, bsize } = statfsSync(place);
    if (bavail * bsize < LITTLE_ROOM_BYTES)
      return problem('disk_full', `The disk of ${path} is nearly full`, 'Free some space.');
    if (file.kind === 'new') return fine(`${path} will be created`);
    return fine(
      file.kind === 'original' ? `${path} is igrill-remote-server's, and will be converted` : `${path} is whole`,
    );
  } catch (error) {
    return problem('unusable', messageOf(error), 'Check the file and its rights, or set PITWATCH_DB_PATH to another.');
  }
}
