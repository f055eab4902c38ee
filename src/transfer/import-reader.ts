// A process of its own, which reads one upload and ends. However large or hostile the file, alarms go on meanwhile.

import { messageOf, Refusal } from '../common/errors.ts';
import { msg } from '../locales/message.ts';
import type { ImportedCook, ReadOptions } from './imported.ts';
import { cleanFileName, filesOfForm } from './multipart.ts';
import { readCooks } from './read.ts';
import { fileSource } from './source.ts';

export interface Job {
  /** Where the request's body lies. */
  readonly path: string;
  readonly contentType: string;
  /** Of a body that is not a form. */
  readonly fileName: string;
  readonly options: ReadOptions;
}

/** An `Error` loses its own fields on the way to another process, so a refusal travels as plain data. */
export type Outcome =
  | { readonly cooks: ImportedCook[] }
  | { readonly refusal: Pick<Refusal, 'code' | 'text' | 'field'> }
  | { readonly bug: string };

async function outcomeOf({ path, contentType, fileName, options }: Job): Promise<Outcome> {
  try {
    const body = { ...fileSource(path, cleanFileName(fileName)), modifiedAt: options.now };
    const sources = /^multipart\/form-data/i.test(contentType) ? filesOfForm(body, contentType) : [body];
    if (sources.length === 0) throw new Refusal('invalid_payload', msg('import.upload.noFile'), 'body');
    return { cooks: await readCooks(sources, options) };
  } catch (error) {
    if (!(error instanceof Refusal)) return { bug: messageOf(error) };
    return { refusal: { code: error.code, text: error.text, field: error.field } };
  }
}

process.once('message', async (job: Job) => {
  process.send?.(await outcomeOf(job), () => process.exit(0));
});
