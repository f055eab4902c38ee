import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import iconv from 'iconv-lite';
import { textOf } from '../common/errors.ts';
import { type Encoding, encodingOf } from '../common/text.ts';
import { msg } from '../locales/message.ts';
import { inFile, unreadable } from './imported.ts';
import { MAX_BYTES, tooLarge } from './limits.ts';

const CHUNK_BYTES = 64 * 1024;
const HEAD_BYTES = 256 * 1024;

/** A file to import. It is read in chunks, and is never in memory whole. */
export interface Source {
  readonly name: string;
  readonly path: string;
  readonly size: number;
  readonly modifiedAt: number;
}

export function fileSource(path: string, name = basename(path)): Source {
  let stats: ReturnType<typeof statSync>;
  try {
    stats = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw unreadable(inFile(path, textOf(error)));
  }
  if (!stats) throw unreadable(inFile(path, msg('import.file.missing')));
  if (!stats.isFile())
    throw unreadable(inFile(path, msg(stats.isDirectory() ? 'import.file.folder' : 'import.file.notAFile')));
  if (stats.size > MAX_BYTES) throw tooLarge(path);
  return { name, path, size: stats.size, modifiedAt: stats.mtimeMs };
}

export function* chunksOf({ path, size }: Source, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
  const file = openSync(path, 'r');
  try {
    for (let position = 0; position < size; ) {
      const chunk = Buffer.allocUnsafe(Math.min(chunkBytes, size - position));
      const length = readSync(file, chunk, 0, chunk.length, position);
      if (length === 0) return;
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

export function headOf(source: Source, bytes = HEAD_BYTES): Buffer {
  const [head = Buffer.alloc(0)] = chunksOf(source, bytes);
  return head;
}

export function encodingOfSource(source: Source): Encoding {
  const head = headOf(source);
  // The head must not end inside a character.
  return encodingOf(head.length < HEAD_BYTES ? head : head.subarray(0, head.findLastIndex((byte) => byte < 0x80) + 1));
}

export function* textChunksOf(source: Source): Generator<string> {
  const decoder = iconv.getDecoder(encodingOfSource(source));
  for (const chunk of chunksOf(source)) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

/** Enough of the text to tell its layout by, in whole lines where it has any. */
export function openingOf(source: Source): string {
  let text = '';
  for (const piece of textChunksOf(source)) {
    text += piece;
    if (text.length > HEAD_BYTES)
      return text.slice(0, Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'), 0) || undefined);
  }
  return text;
}

/** The name without its ending. */
export const stemOf = (fileName: string): string => fileName.normalize().replace(/(?<=.)\.[a-z]{2,7}$/i, '');
