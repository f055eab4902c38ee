import { readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { panelPart } from '../../scripts/language-files.mjs';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { msg } from '../../src/locales/message.ts';
import { request } from '../../src/panel/core/api.ts';
import { errorText } from '../../src/panel/core/error-text.ts';
import { number } from '../../src/panel/core/format.ts';
import { languageName } from '../../src/panel/core/language.ts';
import { serverText } from '../../src/panel/core/server-text.ts';
import { startTestApp } from '../support/app.ts';
import { builtPart, speak } from './support/speak.ts';

const keysOf = (tree, prefix = '') =>
  Object.entries(tree).flatMap(([name, value]) =>
    typeof value === 'string' || Array.isArray(value) ? prefix + name : keysOf(value, `${prefix}${name}.`),
  );

const sourceOf = (path) => readFileSync(path, 'utf8');
const PANEL_FILES = readdirSync('src/panel', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `src/panel/${name}`);

/** The keys that these files name in full, or by the start of a template. */
function namedIn(paths, keys) {
  const source = paths.map(sourceOf).join('\n');
  const starts = [...source.matchAll(/`([\w.]+\.)\$\{/g)].map(([, start]) => start);
  return keys.filter((key) => source.includes(`'${key}'`) || starts.some((start) => key.startsWith(start)));
}

async function firstLoadFiles() {
  const entryPoints = ['src/panel/main.ts'];
  const { metafile } = await build({ entryPoints, bundle: true, format: 'esm', write: false, metafile: true });
  const paths = new Set(entryPoints);
  for (const path of paths) {
    for (const next of metafile.inputs[path].imports) {
      if (next.kind === 'import-statement' && next.path.startsWith('src/')) paths.add(next.path);
    }
  }
  return [...paths];
}

test('the code of the first load names no text that comes later, but for the labels of refused fields', async () => {
  const paths = await firstLoadFiles();
  expect(namedIn(paths, keysOf(builtPart('first', 'en'))).length).toBeGreaterThan(150);
  const late = namedIn(paths, keysOf(builtPart('more', 'en')));
  expect(late.filter((key) => !key.startsWith('field.'))).toEqual([]);
});

test('all code that is fetched later waits for its texts', () => {
  const imports = PANEL_FILES.flatMap((path) => sourceOf(path).match(/(?<!typeof )(\w+\()?\bimport\('/g) ?? []);
  expect(new Set(imports)).toEqual(new Set(["withTexts(import('"]));
});

test("every text of the panel's own is used, and none is shipped that only the server reads", () => {
  const keys = ['first', 'more'].flatMap((part) => keysOf(builtPart(part, 'en')));
  const own = keys.filter((key) => key.startsWith('panel.'));
  expect(namedIn(PANEL_FILES, own)).toEqual(own);
  expect(keys.filter((key) => /^(cli|entity|push|setting\.)/.test(key))).toEqual([]);
});

test('a text that is missing or empty in a language is built from the English', () => {
  const english = { probe: { a: 'A', b: 'B', c: 'C' }, error: { d: 'D' } };
  expect(panelPart('first', english, { probe: { a: 'Ä', b: '' } })).toEqual({
    ...english,
    probe: { a: 'Ä', b: 'B', c: 'C' },
  });
});

test('each language has its own name and decimal mark', () => {
  const shown = LANGUAGES.map((language) => {
    speak(language);
    return `${languageName(language)} ${number(1234.5)}`;
  });
  expect(shown).toEqual(
    expect.arrayContaining(['English 1234.5', 'Deutsch 1234,5', 'Nederlands 1234,5', 'Français 1234,5']),
  );
});

test("a server's message is shown in its English, never as a key, while a text in it is not loaded", () => {
  const message = msg('error.verbatim', { detail: msg('panel.history.running') });
  speak('fr', ['first']);
  expect(serverText(message, 'Running')).toBe('Running');
  speak('fr');
  expect(serverText(message, 'Running')).toContain('En cours');
});

test("a value in a server's message is kept whole, and cannot reorder the words around it", () => {
  speak('en');
  const path = '/long'.repeat(30);
  expect(serverText(msg('error.verbatim', { detail: `\u202e${path}` }), '')).toBe(path);
  expect(serverText(msg('error.verbatim', { detail: 'בקר' }), '')).toBe('\u2068בקר\u2069');
});

test('a refused field goes by its label, and one that has no label is not named', async () => {
  const { url, addIgrill } = await startTestApp();
  const { address } = await addIgrill([20]);
  const refusal = (body) => request('POST', `${url}/api/v1/cook`, body).catch(errorText);
  speak('en');
  const targets = [{ address, probeIndex: 1, value: 90, preAlertOffset: -1 }];
  expect(await refusal({ targets })).toBe('Early notice: Must be at least 0');
  expect(await refusal({ targets: 7 })).toBe('Must be a list');
});
