/** Whole text, in either case, with `?` for any one character. Patterns are kept in lower case. */
function matches(pattern: string, text: string): boolean {
  const lower = text.toLowerCase();
  return pattern.length === lower.length && [...pattern].every((char, at) => char === '?' || char === lower[at]);
}

/** With colons, from an address with colons, dashes or neither. `null` for anything else. */
export function addressPattern(text: string): string | null {
  const written = text.trim().toLowerCase();
  if (/^[0-9a-f?]{12}$/.test(written)) return written.replace(/..(?=.)/g, '$&:');
  return /^([0-9a-f?]{2}[:?-]){5}[0-9a-f?]{2}$/.test(written) ? written.replaceAll('-', ':') : null;
}

export function uuidPattern(text: string): string | null {
  const written = text.trim().toLowerCase();
  return /^[0-9a-f?]{8}([-?][0-9a-f?]{4}){3}[-?][0-9a-f?]{12}$/.test(written) ? written : null;
}

/** A white list, or else a black list. */
export class Filter {
  /** `null`: everything that is not on the black list. */
  readonly whitelist: readonly string[] | null;
  readonly #blacklist: readonly string[];

  constructor(whitelist: readonly string[] | null, blacklist: readonly string[] = []) {
    this.whitelist = whitelist;
    this.#blacklist = blacklist;
  }

  allows(text: string): boolean {
    const fits = (pattern: string): boolean => matches(pattern, text);
    return this.whitelist ? this.whitelist.some(fits) : !this.#blacklist.some(fits);
  }

  /** Whether the white list has exactly this text, without a wildcard. */
  names(text: string): boolean {
    return this.whitelist?.includes(text.toLowerCase()) ?? false;
  }
}

/** Gives the value of the first pattern that fits. */
export const firstMatch =
  <T>(entries: readonly (readonly [pattern: string, value: T])[]) =>
  (address: string): T | undefined =>
    entries.find(([pattern]) => matches(pattern, address))?.[1];
