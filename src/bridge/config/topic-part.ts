import { msg } from '../../locales/message.ts';
import type { Entry } from './entry.ts';

const MAX_LENGTH = 200;

/** Text that goes into topics. A broker hangs up on a client that publishes a wildcard or a control character. */
export function topicPart(entry: Entry): string | undefined {
  const text = entry.text();
  if (text === undefined) return undefined;
  if (/[+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(text) || text.length > MAX_LENGTH) {
    entry.fail(msg('bridge.config.problem.notInTopic'), msg('bridge.config.fix.topicCharacters', { max: MAX_LENGTH }));
  }
  return text;
}

/** Text that topics begin with. */
export function topicStart(entry: Entry): string | undefined {
  const text = topicPart(entry);
  if (text?.startsWith('$'))
    entry.fail(msg('bridge.config.problem.notTopicStart'), msg('bridge.config.fix.topicDollar'));
  return text;
}
