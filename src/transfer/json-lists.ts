import { msg } from '../locales/message.ts';
import { excerpt, unreadable } from './imported.ts';

/** Of what is held at once: an entry of a list, or everything outside the lists. */
const MOST_HELD = 8_000_000;
const MOST_NESTING = 32;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw unreadable(msg('import.json.invalid', { near: excerpt(text.trim()) }));
  }
}

/**
 * Parses a JSON object that is too large to hold. The entries of its own lists with these names go to `visit` one at
 * a time. Returns the rest, with those lists empty.
 */
export function readJsonLists(
  pieces: Iterable<string>,
  names: readonly string[],
  visit: (name: string, entry: unknown) => void,
): unknown {
  let [rest, entry] = ['', ''];
  let list: string | undefined;
  let [depth, entries] = [0, 0];
  let [inString, escaped] = [false, false];

  for (const piece of pieces) {
    let from = 0;
    const take = (to: number): string => {
      const taken = piece.slice(from, to);
      from = to;
      return taken;
    };
    for (let at = 0; at < piece.length; at++) {
      const sign = piece[at];
      if (inString) {
        inString = escaped || sign !== '"';
        escaped = !escaped && sign === '\\';
      } else if (sign === '"') inString = true;
      else if (sign === '{' || sign === '[') {
        if (++depth > MOST_NESTING) throw unreadable(msg('import.json.tooDeep', { max: MOST_NESTING }));
        if (depth !== 2 || sign !== '[') continue;
        const before = take(at + 1);
        const key = /"(\w+)"\s*:\s*\[$/.exec((rest.slice(-200) + before).slice(-200))?.[1];
        rest += before;
        [list, entries] = [names.find((name) => name === key), 0];
      } else if (sign === '}' || sign === ']' || sign === ',') {
        if (list !== undefined && depth === 2) {
          entry += take(at);
          if (sign === ',' || entries > 0 || entry.trim() !== '') visit(list, parsed(entry));
          [entry, entries] = ['', entries + 1];
          if (sign === ',') from++;
          else list = undefined;
        }
        if (sign !== ',') depth--;
      }
    }
    if (list === undefined) rest += take(piece.length);
    else entry += take(piece.length);
    if (rest.length + entry.length > MOST_HELD) throw unreadable(msg('import.json.notACook'));
  }
  if (depth > 0) throw unreadable(msg('import.json.truncated'));
  return parsed(rest);
}
