import { parseLogLevel } from '../common/log.ts';
import { type Message, msg, type Value } from '../locales/message.ts';

/** How a setting's text becomes its value. */
export interface Kind<T> {
  /** Completes "must be …". */
  readonly expected: Message;
  /** `undefined` for text that is not such a value. */
  parse(text: string): T | undefined;
  /** The nearest valid value. The original iGrill server never refused an `IGRILL_` variable, so neither does this. */
  nearest?(text: string): T | undefined;
}

export const text: Kind<string> = { expected: msg('setting.expected.text'), parse: (value) => value };

export const list: Kind<string[]> = {
  expected: msg('setting.expected.list'),
  parse: (value) => value.split(/[\s,]+/).filter(Boolean),
};

export const flag: Kind<boolean> = {
  expected: msg('setting.expected.flag'),
  parse: (value) => (/^(true|1|yes|on)$/i.test(value) ? true : /^(false|0|no|off)$/i.test(value) ? false : undefined),
  nearest: () => false,
};

export const logLevel = { expected: msg('setting.expected.logLevel'), parse: parseLogLevel };

export function integer(min: number, max: number): Kind<number> {
  const read = (value: string): number | undefined => (/^[+-]?\d+$/.test(value) ? Number(value) : undefined);
  const nearest = (value: string): number | undefined => {
    const number = read(value);
    return number === undefined ? undefined : Math.min(Math.max(number, min), max);
  };
  return {
    expected: msg('setting.expected.integer', { min, max }),
    parse: (value) => (nearest(value) === read(value) ? read(value) : undefined),
    nearest,
  };
}

export function choice<const T extends string>(...options: T[]): Kind<T> {
  return {
    expected: msg('setting.expected.choice', { options: options.join(', ') }),
    parse: (value) => options.find((option) => option === value.toLowerCase()),
  };
}

export function url(...schemes: string[]): Kind<string> {
  const fits = (value: string): boolean =>
    URL.canParse(value) && schemes.some((scheme) => value.toLowerCase().startsWith(`${scheme}://`));
  const alternatives = schemes
    .map((scheme): Value => `${scheme}://`)
    .reduce((first, second) => msg('setting.expected.either', { first, second }));
  return {
    expected: msg('setting.expected.url', { schemes: alternatives }),
    parse: (value) => (fits(value) ? value.replace(/\/+$/, '') : undefined),
  };
}

export function matching(pattern: RegExp, expected: Message): Kind<string> {
  return { expected, parse: (value) => (pattern.test(value) ? value : undefined) };
}
