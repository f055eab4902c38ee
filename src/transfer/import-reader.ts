// A child process that reads one upload and ends, so that a large or malformed file cannot delay the server's alarms.

import { messageOf, Refusal } from '../common/errors.ts';
import type { ImportedCook, ReadOptions } from './imported.ts';
import { readCooks } from './read.ts';
import { fileSource } from './source.ts';
import type { UploadedFile } from './upload-files.ts';

export interface Job {
  readonly files: readonly UploadedFile[];
  readonly options: ReadOptions;
}

/** An `Error` loses its own fields on the way to another process, so a refusal travels as plain data. */
export type Outcome =
  { readonly cooks: ImportedCook[] } | { readonly refusal: Pick<Refusal, 'code' | 'text'> } | { readonly bug: string };

async function outcomeOf({ files, options }: Job): Promise<Outcome> {
  try {
    const sources = files.map(({ path, name }) => ({ ...fileSource(path, name), modifiedAt: options.now }));
    return { cooks: await readCooks(sources, options) };
  } catch (error) {
    if (!(error instanceof Refusal)) return { bug: messageOf(error) };
    return { refusal: { code: error.code, text: error.text } };
  }
}

process.once('message', async (job: Job) => {
  process.send?.(await outcomeOf(job), () => process.exit(0));
});
