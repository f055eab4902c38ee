// Commander has no hook for translations, so its fixed texts are recognised by their English.
import { textOf } from '../common/errors.ts';
import { type Message, type MessageKey, msg } from '../locales/message.ts';
import { t } from './language.ts';

const HEADINGS: Partial<Record<string, MessageKey>> = {
  'Usage:': 'cli.help.usage',
  'Arguments:': 'cli.help.arguments',
  'Options:': 'cli.help.options',
  'Commands:': 'cli.help.commands',
};

const USAGE_ERRORS: [RegExp, MessageKey][] = [
  [/^error: unknown option '(.*)'/, 'cli.usage.unknownOption'],
  [/^error: missing required argument '(.*)'/, 'cli.usage.missingArgument'],
  [/^error: option '(.*)' argument missing/, 'cli.usage.missingValue'],
  [/^error: required option '(.*)' not specified/, 'cli.usage.missingOption'],
  [/^error: too many arguments for '(.*)'/, 'cli.usage.tooManyArguments'],
];

export function helpHeading(english: string): string {
  const key = HEADINGS[english];
  return key ? t(key) : english;
}

export function usageError(english: string): Message {
  const [, names] = /\(Did you mean (?:one of )?(.*)\?\)/.exec(english) ?? [];
  for (const [pattern, key] of USAGE_ERRORS) {
    const [, name] = pattern.exec(english) ?? [];
    if (name === undefined) continue;
    const problem = msg(key, { name });
    return names ? msg('cli.usage.withSuggestion', { problem, names }) : problem;
  }
  return textOf(english.replace(/^error: /, '').trim());
}
