import type { Unit } from '../../common/temperature.ts';

/** What apps and spreadsheets write for a probe without a reading. */
const NO_READING =
  /^(?:[-–—−_?.]+|-?nan|#?n\/?a|null|none|nil|unknown|unavailable|disconnected|unplugged|open|off|no ?probe)$/i;
const PLAIN_NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED_NUMBER = /^([+-]?\d{1,3})((?:([.,' ’])\d{3})(?:\3\d{3})*)(?:[.,](\d+))?$/;

/** Folds the look-alikes of typed and copied text: full-width signs, no-break spaces, ℃, º for °, − for -. */
export function plain(cell: string): string {
  if (/^[ -~]*$/.test(cell)) return cell;
  // The first is a ° of UTF-8 that was once read as Windows-1252.
  return cell
    .replace(/Â°|[º˚]/g, '°')
    .normalize('NFKC')
    .replaceAll('−', '-')
    .replace(/[\p{Cc}\p{Cf}]/gu, '')
    .trim();
}

export const isNoReading = (cell: string): boolean => NO_READING.test(cell);

/** With a decimal point or comma. `1,005` is a little over one, unless `thousands` is set. `NaN` for anything else. */
export function numberIn(cell: string, thousands = false): number {
  const text = plain(cell);
  if (!thousands && PLAIN_NUMBER.test(text)) return Number(text);
  const [, first, groups = '', separator = '', fraction] = GROUPED_NUMBER.exec(text) ?? [];
  const mayBeDecimal = fraction === undefined && groups.length === 4 && '.,'.includes(separator);
  if (
    first &&
    (thousands || !mayBeDecimal) &&
    (fraction === undefined || text.at(-fraction.length - 1) !== separator)
  ) {
    return Number(`${first}${groups.replaceAll(separator, '')}.${fraction ?? 0}`);
  }
  const pointed = text.replace(',', '.');
  return PLAIN_NUMBER.test(pointed) ? Number(pointed) : Number.NaN;
}

/** For a cell that is a unit and nothing else, as `°F`, `(C)` or `degrees Celsius`. */
export function unitIn(cell: string): Unit | null {
  const letter =
    /^[([]?\s*(?:°|\?|\uFFFD|deg(?:rees?)?\.?|grad)?\s*(?:(c)(?:elsius|entigrade)?|(f)(?:ahrenheit)?)\s*[)\]]?$/i.exec(
      plain(cell),
    );
  if (!letter) return null;
  return letter[1] ? 'C' : 'F';
}

/** A number that may have a sign after it, as `225 °F` or `80%`. */
export function quantityIn(cell: string): { value: number; unit: Unit | null; percent: boolean } {
  const value = numberIn(cell);
  const [, digits, sign = ''] = Number.isNaN(value) ? (/^(.{0,30}\d)\s*(\D+)$/.exec(plain(cell)) ?? []) : [];
  const unit = digits ? unitIn(sign) : null;
  const known = digits && (unit || sign === '°' || sign === '%');
  return { value: known ? numberIn(digits) : value, unit, percent: sign === '%' };
}

/** The words of a name in lower case, however they were joined: `PitTemp_2` is `pit temp 2`. */
export const wordsOf = (name: string): string =>
  plain(name)
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^\p{L}\d%']+/gu, ' ')
    .trim();

/** A name without spaces and signs, to compare it with one that an app writes. */
export const keyOf = (name: string): string => wordsOf(name).replaceAll(' ', '');

/** Takes off the apostrophe that keeps a spreadsheet from running text as a formula. */
export const textIn = (cell: string): string => cell.replace(/^'(?='*[=+\-@\t\r])/, '');
