import { parseLogLevel } from '../common/log.ts';

/** How a setting's text becomes its value. */
export interface Kind<T> {
  /** Completes "must be …". */
  readonly expected: string;
  /** `undefined` for text that is not such a value. */
  parse(text: string): T | undefined;
  /** The nearest valid value, for the variables of the original server, which it never refused. */
  nearest?(text: string): T | undefined;
}

export const text: Kind<string> = { expected: 'text', parse: (value) => value };

export const list: Kind<string[]> = {
  expected: 'a list separated by commas',
  parse: (value) => value.split(/[\s,]+/).filter(Boolean),
};

export const flag: Kind<boolean> = {
  expected: 'true or false',
  parse: (value) => (/^(true|1|yes|on)$/i.test(value) ? true : /^(false|0|no|off)$/i.test(value) ? false : undefined),
  nearest: () => false,
};

export const logLevel = { expected: 'debug, info, warn, error or fatal', parse: parseLogLevel };

export function integer(min: number, max: number): Kind<number> {
  const read = (value: string): number | undefined => (/^[+-]?\d+$/.test(value) ? Number(value) : undefined);
  const nearest = (value: string): number | undefined => {
    const number = read(value);
    return number === undefined ? undefined : Math.min(Math.max(number, min), max);
  };
  return {
    expected: `a whole number from ${min} to ${max}`,
    parse: (value) => (nearest(value) === read(value) ? read(value) : undefined),
    nearest,
  };
}

export function choice<const T extends string>(...options: T[]): Kind<T> {
  return {
    expected: `one of ${options.join(', ')}`,
    parse: (value) => options.find((option) => option === value.toLowerCase()),
  };
}

export function url(...schemes: string[]): Kind<string> {
  const fits = (value: string): boolean =>
    URL.canParse(value) && schemes.some((scheme) => value.toLowerCase().startsWith(`${scheme}://`));
  return {
    expected: `an address that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`,
    parse: (value) => (fits(value) ? value.replace(/\/+$/, '') : undefined),
  };
}

export function matching(pattern: RegExp, expected: string): Kind<string> {
  return { expected, parse: (value) => (pattern.test(value) ? value : undefined) };
}
