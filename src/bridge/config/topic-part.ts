import type { Entry } from './entry.ts';

const LONGEST = 200;

/** Text that goes into topics. A broker hangs up on a client that publishes a wildcard or a control character. */
export function topicPart(entry: Entry): string | undefined {
  const text = entry.text();
  if (text === undefined) return undefined;
  if (/[+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(text) || text.length > LONGEST) {
    entry.fail(
      'cannot be part of a topic',
      `Leave out +, #, tabs, line breaks and other control characters, and keep it under ${LONGEST} characters.`,
    );
  }
  return text;
}

/** Text that topics begin with. */
export function topicStart(entry: Entry): string | undefined {
  const text = topicPart(entry);
  if (text?.startsWith('$'))
    entry.fail('cannot begin a topic', 'Leave out the $, which marks the topics of the broker.');
  return text;
}
