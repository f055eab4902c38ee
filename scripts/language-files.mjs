// The message catalogue as it ships in dist/: whole for the server, and in two parts for the panel.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parse } from '@formatjs/icu-messageformat-parser';

const FOLDER = 'src/locales';

/** The panel's first load: the shell and the cook view, and the server's alerts and health problems that these show. */
const FIRST = [
  /^panel\.(common|format|error|form|shell|chart|cook)\./,
  /^(format|probe|error|alert|step|system|storage|radio|homeAssistant)\./,
];
/** Presets reach the panel with their names in every language. */
const NEVER_IN_PANEL = /^(cli\w*|entity|push|setting|preset)\./;

const read = (name) => JSON.parse(readFileSync(`${FOLDER}/${name}`, 'utf8'));

function partOf(key) {
  if (NEVER_IN_PANEL.test(key)) return null;
  return FIRST.some((pattern) => pattern.test(key)) ? 'first' : 'more';
}

/** The panel has no parser, so a text with placeholders or quoted apostrophes ships as its syntax tree. */
const parsed = (pattern) => (/[{}]|''/.test(pattern) ? parse(pattern, { ignoreTag: true }) : pattern);

/** The texts of one part, with the English for any that is not translated. */
export function panelPart(part, english, translated, prefix = '') {
  const entries = Object.entries(english).flatMap(([name, value]) => {
    if (typeof value === 'string')
      return partOf(prefix + name) === part ? [[name, parsed(translated?.[name] || value)]] : [];
    const section = panelPart(part, value, translated?.[name], `${prefix}${name}.`);
    return Object.keys(section).length > 0 ? [[name, section]] : [];
  });
  return Object.fromEntries(entries);
}

export function languageFiles() {
  const english = read('en.json');
  const file = (path, messages) => ({ path: resolve('dist', path), contents: JSON.stringify(messages) });
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      const messages = read(name);
      const parts = ['first', 'more'].map((part) => file(`panel/${part}.${name}`, panelPart(part, english, messages)));
      return [file(name, messages), ...parts];
    });
}
