export type CsvCell = string | number | null;

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe in front. So does such text that already starts
 * with one, so that an import can always strip exactly one.
 */
export function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(cell);
  const text = /^'*[=+\-@\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly CsvCell[]): string => `${cells.map(csvCell).join(',')}\r\n`;
