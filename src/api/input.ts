import * as z from 'zod';
import { Refusal } from '../common/errors.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { LIMITS } from './limits.ts';

const KINDS: Readonly<Record<string, string>> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  const counted = { string: ' characters', array: ' entries' }[String(issue.origin)] ?? '';
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing' : `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'too_small':
      return `must ${counted ? 'have' : 'be'} ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${counted}`;
    case 'too_big':
      return `must ${counted ? 'have' : 'be'} at most ${issue.maximum}${counted}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'unrecognized_keys':
      return 'is not a known field';
    default:
      return undefined;
  }
}

/** Refuses with the first field that is wrong. `whole` names the input itself. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown, whole: string): z.output<Schema> {
  const result = schema.safeParse(input, { error: complaint });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = [...(issue?.path ?? []), ...(issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])];
  throw new Refusal('invalid_payload', issue?.message ?? 'is not valid', path.join('.') || whole);
}

export function isTooDeep(value: unknown, levels: number = LIMITS.nesting): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isTooDeep(inner, levels - 1));
}

/** Also takes the number as text, as a query or a form gives it. */
export const numeric = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess(
    (value) => (typeof value === 'string' && /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(value) ? Number(value) : value),
    schema,
  );

/** Half a surrogate pair could be neither stored nor put in a header. */
export const text = (most: number) =>
  z
    .string()
    .max(most)
    .overwrite((value) => value.toWellFormed());

/** Text that is empty or only spaces means "none". */
export const nameOrNull = (most: number) =>
  text(most)
    .nullable()
    .transform((value) => value?.trim() || null);

/** An ISO 8601 time, which becomes epoch milliseconds. */
export const time = z.string().transform((value, context) => {
  const at = parseTimestamp(value);
  if (at === null) context.addIssue({ code: 'custom', message: 'must be a time such as 2026-03-01T18:00:00Z' });
  return at ?? z.NEVER;
});

export const address = z
  .string()
  .min(1)
  .max(300)
  .overwrite((value) => value.toUpperCase());

const YEAR_SECS = 365 * 86_400;
export const durationSecs = z.int().positive().max(YEAR_SECS);
export const intervalSecs = z.int().min(0).max(YEAR_SECS);
