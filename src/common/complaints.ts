import type * as z from 'zod';
import { english } from '../locales/catalogue.ts';
import { type Message, type MessageKey, msg, type Values } from '../locales/message.ts';

/** The last argument of a zod check that has a text of its own. Only a refinement passes `values` on. */
export const complaint = (key: MessageKey, values?: Values) => ({ error: key, params: values });

const WRONG_TYPE: Partial<Record<string, MessageKey>> = {
  int: 'input.type.int',
  number: 'input.type.number',
  string: 'input.type.string',
  boolean: 'input.type.boolean',
  array: 'input.type.array',
  object: 'input.type.object',
  record: 'input.type.object',
};

function tooSmall({ origin, minimum, inclusive }: z.core.$ZodIssueTooSmall): Message {
  const min = Number(minimum);
  if (origin !== 'string' && origin !== 'array') return msg(inclusive ? 'input.min' : 'input.above', { min });
  if (min === 1) return msg('input.empty');
  return msg(origin === 'string' ? 'input.minCharacters' : 'input.minEntries', { min });
}

function tooBig({ origin, maximum, inclusive }: z.core.$ZodIssueTooBig): Message {
  const max = Number(maximum);
  if (origin !== 'string' && origin !== 'array') return msg(inclusive ? 'input.max' : 'input.below', { max });
  return msg(origin === 'string' ? 'input.maxCharacters' : 'input.maxEntries', { max });
}

/** Never zod's own English. Needs an issue that was parsed with `reportInput`, to tell missing from wrong. */
export function textOfIssue(issue: z.core.$ZodIssue): Message {
  if (english.has(issue.message)) return msg(issue.message, issue.code === 'custom' ? issue.params : undefined);
  switch (issue.code) {
    case 'invalid_type':
      return msg(issue.input === undefined ? 'input.missing' : (WRONG_TYPE[issue.expected] ?? 'input.invalid'));
    case 'too_small':
      return tooSmall(issue);
    case 'too_big':
      return tooBig(issue);
    case 'invalid_value':
      return msg('input.oneOf', { options: issue.values.join(', ') });
    case 'unrecognized_keys':
      return msg('input.unknownField');
    case 'invalid_key':
      return issue.issues[0] ? textOfIssue(issue.issues[0]) : msg('input.invalid');
    case 'invalid_union': {
      const first = issue.errors[0]?.[0];
      return first ? textOfIssue(first) : msg('input.invalid');
    }
    default:
      return msg('input.invalid');
  }
}
