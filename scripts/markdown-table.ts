/** Puts a table between the two comments that mark its place in a page. */
export function withTable(page: string, script: string, headings: string[], rows: string[][]): string {
  const table = [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  const place = new RegExp(`(<!-- Written by ${script} -->)[\\s\\S]*(<!-- End of the table -->)`);
  if (!place.test(page)) throw new Error(`The page has lost the comments around the table of ${script}`);
  return page.replace(place, (_, start, end) => `${start}\n\n${table}\n\n${end}`);
}
