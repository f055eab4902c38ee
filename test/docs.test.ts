import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SETTINGS_PAGE, withSettingsTable } from '../scripts/settings-table.ts';
import { ALERT_TYPES } from '../src/cook/alerts/types.ts';
import { ROOT } from './support/program.ts';

const read = (path) => readFileSync(path, 'utf8');
const manual = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', 'DOCS.md', ...manual.map((name) => `docs/${name}`)];

const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('every link in %s leads somewhere', (page) => {
  const path = join(ROOT, page);
  const links = [...read(path).matchAll(/\]\((?!https?:)([^)]+)\)|src="([^"]+)"/g)].map(
    ([, link, image]) => link ?? image,
  );
  const isBroken = (link) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  };
  expect(links.filter(isBroken)).toEqual([]);
});

test('the README lists every page', () => {
  expect(manual.filter((name) => !read(join(ROOT, 'README.md')).includes(`(docs/${name})`))).toEqual([]);
});

test('the table of settings is the one that scripts/settings-table.ts writes', () => {
  expect(read(SETTINGS_PAGE)).toBe(withSettingsTable(read(SETTINGS_PAGE)));
});

test('every alert is explained', () => {
  const text = read(join(ROOT, 'docs/alerts.md')) + read(join(ROOT, 'docs/forecast.md'));
  expect(ALERT_TYPES.filter((type) => !text.includes(`| \`${type}\` |`))).toEqual([]);
});
