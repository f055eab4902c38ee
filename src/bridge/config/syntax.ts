import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { Trouble } from '../../common/retry.ts';

/** The parser calls itself for each level, so this many brackets could overflow its stack. A real file has five. */
const DEEPEST = 64;

const CAUSES: Record<string, string> = {
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing after the key',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'text follows the closing }, so there may be one } too many',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a key in double quotes is missing',
  UnexpectedEndOfString: 'a closing double quote is missing',
  UnexpectedEndOfComment: 'a comment is not closed',
  InvalidEscapeCharacter: 'a backslash in text must be doubled',
  InvalidSymbol: 'this is not JSON, which knows only text in straight double quotes, numbers, true, false and null',
};

export const brokenFile = (message: string, fix: string): Trouble => new Trouble('bad_file', message, fix);

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;

/** Blanks the leading zeros of a passkey such as 000000, which JSON forbids. Every position stays as it is. */
function withoutLeadingZeros(text: string): string {
  const scanner = createScanner(text);
  let [result, depth] = ['', 0];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    result += token === '0' && /\d/.test(text.charAt(scanner.getPosition())) ? ' ' : token;
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth = Math.max(depth - 1, 0);
    if (depth > DEEPEST) throw brokenFile('It is nested too deeply', 'Check its brackets.');
  }
  return result;
}

/** JSON with comments and trailing commas. An error never quotes the file, which holds passwords. */
export function parseObject(text: string): Node {
  const errors: ParseError[] = [];
  // Spaces that come along when an example is copied from a web page. Those inside text stay.
  const plain = text.replace(/"(?:[^"\\\r\n]|\\.)*"?|[\u00a0\u200b\ufeff]/g, (found) =>
    found.startsWith('"') ? found : ' ',
  );
  const root = parseTree(withoutLeadingZeros(plain), errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (first) {
    const column =
      text
        .slice(0, first.offset)
        .split(/\r\n?|\n/)
        .at(-1)?.length ?? 0;
    const isFence = text.startsWith('```', first.offset);
    const cause = isFence
      ? 'the ``` of a web page came along'
      : (CAUSES[printParseErrorCode(first.error)] ?? 'this is not JSON');
    throw brokenFile(`Line ${lineAt(text, first.offset)}, column ${column + 1}: ${cause}`, 'Correct the JSON there.');
  }
  if (!root) throw brokenFile('It is empty', 'The shortest useful file is {"ble": {"whitelist": []}}.');
  if (root.type !== 'object') throw brokenFile('It is not a JSON object', 'The file must begin with { and end with }.');
  return root;
}
