import type { ServerResponse } from 'node:http';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import type { Streamed } from './route.ts';

/** Small enough to be collected young, which keeps memory flat. */
const CHUNK_LENGTH = 48 * 1024;

/** Keeps pace with the client, and lets readings and alerts through between chunks. */
export async function sendStreamed(response: ServerResponse, { type, pieces, fileName }: Streamed): Promise<void> {
  response.setHeader('Content-Type', `${type}; charset=utf-8`);
  if (fileName !== undefined) response.setHeader('Content-Disposition', attachment(fileName));
  // The compression wrapper passes "drain" on only to listeners added with `on`, and cannot take one off again.
  let resume = (): void => {};
  response.on('drain', () => resume()).on('close', () => resume());
  let chunk = '';
  for (const piece of response.req.method === 'HEAD' ? [] : pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!response.write(chunk) && !response.destroyed) await new Promise<void>((resolve) => (resume = resolve));
    chunk = '';
    await letOthersRun();
    if (response.destroyed) return;
  }
  response.end(chunk);
}

/** RFC 6266: a plain name for every client, and the true one where that differs. */
function attachment(fileName: string): string {
  const safe = fileName
    .toWellFormed()
    .replaceAll('"', "'")
    .replace(/[\p{Cc}\\/]/gu, '_');
  const plain = safe
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '_');
  const encoded = encodeURIComponent(safe).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${plain}"${plain === safe ? '' : `; filename*=UTF-8''${encoded}`}`;
}

/** The JSON of `head` with one more member, a list whose entries are already JSON. */
export function* jsonWithList(head: object, name: string, entries: Iterable<string>): Generator<string> {
  yield JSON.stringify({ ...head, [name]: [] }).slice(0, -2);
  let separator = '';
  for (const entry of entries) {
    yield separator + entry;
    separator = ',';
  }
  yield ']}';
}
