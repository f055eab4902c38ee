import { createScanner, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { Trouble } from '../../common/retry.ts';
import { type Message, msg } from '../../locales/message.ts';

/** The parser calls itself for each level, so this many brackets could overflow its stack. A real file has five. */
const MAX_DEPTH = 64;

const CAUSES: Record<string, Message> = {
  CommaExpected: msg('bridge.config.syntax.missingComma'),
  ColonExpected: msg('bridge.config.syntax.missingColon'),
  CloseBraceExpected: msg('bridge.config.syntax.missingBrace'),
  CloseBracketExpected: msg('bridge.config.syntax.missingBracket'),
  EndOfFileExpected: msg('bridge.config.syntax.trailingText'),
  ValueExpected: msg('bridge.config.syntax.missingValue'),
  PropertyNameExpected: msg('bridge.config.syntax.missingKey'),
  UnexpectedEndOfString: msg('bridge.config.syntax.missingQuote'),
  UnexpectedEndOfComment: msg('bridge.config.syntax.openComment'),
  InvalidEscapeCharacter: msg('bridge.config.syntax.backslash'),
  InvalidSymbol: msg('bridge.config.syntax.invalidSymbol'),
};

export const brokenFile = (problem: Message, fix: Message): Trouble => new Trouble('bad_file', problem, fix);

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
    if (depth > MAX_DEPTH) throw brokenFile(msg('bridge.config.syntax.tooDeep'), msg('bridge.config.fix.brackets'));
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
      ? msg('bridge.config.syntax.codeFence')
      : (CAUSES[printParseErrorCode(first.error)] ?? msg('bridge.config.syntax.notJson'));
    const place = { line: lineAt(text, first.offset), column: column + 1 };
    throw brokenFile(msg('bridge.config.atColumn', { ...place, problem: cause }), msg('bridge.config.fix.correctJson'));
  }
  if (!root) throw brokenFile(msg('bridge.config.syntax.empty'), msg('bridge.config.fix.shortestFile'));
  if (root.type !== 'object') throw brokenFile(msg('bridge.config.syntax.notObject'), msg('bridge.config.fix.braces'));
  return root;
}
