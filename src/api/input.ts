import * as z from 'zod';
import { complaint, textOfIssue } from '../common/complaints.ts';
import { Refusal } from '../common/errors.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { msg } from '../locales/message.ts';
import { LIMITS } from './limits.ts';

/** Refuses with the first field that is wrong. `whole` names the input itself. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown, whole: string): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = [...(issue?.path ?? []), ...(issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [])];
  throw new Refusal('invalid_payload', issue ? textOfIssue(issue) : msg('input.invalid'), path.join('.') || whole);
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

/** Replaces lone surrogates, which SQLite would garble and a download's file name could not hold. */
export const text = (max: number) =>
  z
    .string()
    .max(max)
    .overwrite((value) => value.toWellFormed());

/** Text that is empty or only spaces means "none". */
export const nameOrNull = (max: number) =>
  text(max)
    .nullable()
    .transform((value) => value?.trim() || null);

/** An ISO 8601 time, which becomes epoch milliseconds. */
export const time = z.string().transform((value, context) => {
  const at = parseTimestamp(value);
  if (at === null) context.addIssue({ code: 'custom', message: complaint('input.time').error });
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
