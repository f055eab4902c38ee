import { JSONParser, TokenizerError, TokenParserError, TokenType } from '@streamparser/json';
import type { Refusal } from '../common/errors.ts';
import { msg } from '../locales/message.ts';
import { excerpt, unreadable } from './imported.ts';

/** The most that is in memory at once: one entry of a list, and everything outside the lists. */
const MAX_HELD_BYTES = 8_000_000;
const MAX_DEPTH = 32;

function lineBreaksIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** `chunk` starts on `firstLine`. `offset` is in bytes from its start, and negative if the token began earlier. */
function syntaxError(chunk: string, firstLine: number, offset: number): Refusal {
  const before = Buffer.from(chunk).toString('utf8', 0, Math.max(0, offset));
  const text = msg('import.json.invalid', { near: excerpt(chunk.slice(before.length).replace(/\s+/g, ' ').trim()) });
  return unreadable(msg('import.atLine', { line: firstLine + lineBreaksIn(before), text }));
}

/**
 * Parses a JSON object that is too large to hold. The entries of its top-level lists with these `names` go to `visit`
 * one at a time. Returns the rest, with those lists empty. Unlike `JSON.parse`, the library drops the invisible U+FEFF
 * from strings.
 */
export function readJsonLists(
  chunks: Iterable<string>,
  names: readonly string[],
  visit: (name: string, entry: unknown) => void,
): unknown {
  const parser = new JSONParser({
    paths: ['$', ...names.map((name) => `$.${name}.*`)],
  });
  let rest: unknown;
  let depth = 0;
  let [tokenOffset, entryOffset] = [0, 0];
  let [bytesRead, bytesReleased] = [0, 0];
  let line = 1;

  parser.onToken = ({ token, offset }) => {
    tokenOffset = offset;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (token !== TokenType.LEFT_BRACE && token !== TokenType.LEFT_BRACKET) return;
    if (++depth > MAX_DEPTH) throw unreadable(msg('import.json.tooDeep', { max: MAX_DEPTH }));
    if (depth === 2) entryOffset = offset;
  };
  parser.onValue = ({ value, parent, stack }) => {
    if (stack.length === 0) rest = value;
    if (!Array.isArray(parent)) return;
    parent.pop();
    bytesReleased += tokenOffset - entryOffset;
    entryOffset = tokenOffset;
    visit(String(stack[1]?.key), value);
  };

  for (const chunk of chunks) {
    try {
      parser.write(chunk);
    } catch (error) {
      const isSyntax = error instanceof TokenizerError || error instanceof TokenParserError;
      throw isSyntax ? syntaxError(chunk, line, tokenOffset - bytesRead) : error;
    }
    bytesRead += Buffer.byteLength(chunk);
    line += lineBreaksIn(chunk);
    if (bytesRead - bytesReleased > MAX_HELD_BYTES) throw unreadable(msg('import.json.notACook'));
  }
  if (!parser.isEnded) throw unreadable(msg('import.json.truncated'));
  return rest;
}
