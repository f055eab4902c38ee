import { Refusal } from '../common/errors.ts';
import { msg } from '../locales/message.ts';

// docs/import.md lists these.
export const MAX_BYTES = 100_000_000;
export const MAX_FILES = 100;
export const MAX_DEVICES = 64;
export const MAX_COLUMNS = 256;
/** A table is held as numbers of eight bytes while it is read. */
export const MAX_CELLS = 20_000_000;
export const MAX_EVENTS = 1000;
export const MAX_NAME_LENGTH = 200;
export const MAX_TEXT_LENGTH = 1000;

/** Never through the middle of a character. */
export const cut = (text: string, length: number): string =>
  text
    .slice(0, length)
    .replace(/[\uD800-\uDBFF]$/, '')
    .toWellFormed();

/** Without `file`, it is the whole upload. */
export function tooLarge(file?: string): Refusal {
  const megabytes = MAX_BYTES / 1e6;
  return new Refusal(
    'too_large',
    file ? msg('import.file.tooLarge', { file, megabytes }) : msg('import.upload.tooLarge', { megabytes }),
  );
}
