import { setMaxListeners } from 'node:events';
import { createWriteStream } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { MIMEType } from 'node:util';
import busboy, { type Busboy } from 'busboy';
import { messageOf, Refusal } from '../common/errors.ts';
import { type Message, msg } from '../locales/message.ts';
import { MAX_BYTES, MAX_FILES, tooLarge } from './limits.ts';

export interface UploadedFile {
  /** As the user knows it. */
  readonly name: string;
  readonly path: string;
}

/** busboy's errors have no codes. */
const FORM_ERRORS: Readonly<Record<string, Message>> = {
  'Unexpected end of form': msg('import.upload.truncated'),
  'Malformed part header': msg('import.upload.badPart'),
};

const badForm = (text: Message): Refusal => new Refusal('invalid_payload', text, 'body');

/** The last part of a path, with nothing in it that could break a line of a log. */
export const cleanFileName = (name: string): string =>
  name
    .replace(/^.*[\\/]/s, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim() || 'upload';

async function* limitedBody(request: IncomingMessage): AsyncGenerator<Buffer> {
  let size = 0;
  // Destroying the request would close the socket, and the client would never get the refusal.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BYTES) throw tooLarge();
    yield chunk;
  }
}

/** busboy silently skips a part whose headers it does not understand. Counting the parts ourselves shows the loss. */
class PartCounter {
  /** The last delimiter begins no part. */
  parts = -1;
  readonly #delimiter: Buffer;

  constructor(boundary: string) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
  }

  async *count(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const delimiter = this.#delimiter;
    // The first delimiter needs no line break before it.
    let tail = Buffer.from('\r\n');
    for await (const chunk of body) {
      const bytes = Buffer.concat([tail, chunk]);
      for (let at = bytes.indexOf(delimiter); at >= 0; at = bytes.indexOf(delimiter, at + 1)) this.parts += 1;
      tail = bytes.subarray(1 - delimiter.length);
      yield chunk;
    }
  }
}

function formReaders({ headers }: IncomingMessage): { parser: Busboy; counter: PartCounter } {
  try {
    const parser = busboy({ headers, defParamCharset: 'utf8', limits: { files: MAX_FILES, fieldSize: 0 } });
    const boundary = new MIMEType(headers['content-type'] ?? '').params.get('boundary') ?? '';
    return { parser, counter: new PartCounter(boundary) };
  } catch {
    throw badForm(msg('import.upload.noBoundary'));
  }
}

async function saveForm(request: IncomingMessage, folder: string): Promise<UploadedFile[]> {
  const { parser, counter } = formReaders(request);
  const files: UploadedFile[] = [];
  const writes: Promise<void>[] = [];
  const failed = new AbortController();
  setMaxListeners(MAX_FILES, failed.signal);
  parser.on('filesLimit', () => parser.destroy(badForm(msg('import.upload.tooManyFiles', { max: MAX_FILES }))));
  let fields = 0;
  parser.on('field', () => fields++);
  parser.on('file', (_field, content, { filename = '' }) => {
    const path = join(folder, String(files.length));
    // Browsers escape quotes and line breaks in a file's name, and busboy leaves them escaped.
    files.push({ name: cleanFileName(filename.replace(/%22|%0[AD]/g, decodeURIComponent)), path });
    const write = pipeline(content, createWriteStream(path), { signal: failed.signal });
    // Otherwise the parser would wait for ever for this file to be read.
    write.catch((error: Error) => parser.destroy(error));
    writes.push(write);
  });
  try {
    await pipeline(counter.count(limitedBody(request)), parser);
    await Promise.all(writes);
  } catch (error) {
    // After a bad part, busboy may still begin a file, which it never ends.
    failed.abort();
    await Promise.allSettled(writes);
    const text = FORM_ERRORS[messageOf(error)];
    throw text ? badForm(text) : error;
  }
  if (counter.parts > files.length + fields) throw badForm(msg('import.upload.badPart'));
  if (files.length === 0) throw badForm(msg('import.upload.noFile'));
  return files;
}

/** Writes to `folder` the files of a `multipart/form-data` body, or else the whole body as the file `fileName`. */
export async function saveFiles(request: IncomingMessage, folder: string, fileName: string): Promise<UploadedFile[]> {
  if (/^multipart\/form-data/i.test(request.headers['content-type'] ?? '')) return saveForm(request, folder);
  const path = join(folder, 'body');
  await pipeline(limitedBody(request), createWriteStream(path));
  return [{ name: cleanFileName(fileName), path }];
}
