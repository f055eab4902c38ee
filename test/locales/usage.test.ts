import { readdirSync, readFileSync } from 'node:fs';
import { parseSync } from '@swc/core';
import { expect, test } from 'vitest';
import { builtInPresets } from '../../src/cook/model/presets.ts';
import { placeholdersOf, textsOf } from './support.ts';

const ENGLISH = new Map(textsOf('en'));

function* nodesOf(node) {
  if (node?.type) yield node;
  for (const child of Object.values(node ?? {})) if (typeof child === 'object') yield* nodesOf(child);
}

const NODES = readdirSync('src', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .flatMap((name) => {
    const tree = parseSync(readFileSync(`src/${name}`, 'utf8'), { syntax: 'typescript', decorators: true });
    return [...nodesOf(tree)];
  });

function literalKeys(node) {
  if (node?.type === 'ConditionalExpression') return [node.consequent, node.alternate].flatMap(literalKeys);
  return node?.type === 'StringLiteral' && ENGLISH.has(node.value) ? [node.value] : [];
}

/** A template counts as a use of every key that fits it. */
function templateKeys(node) {
  if (node.type !== 'TemplateLiteral') return [];
  const parts = node.quasis.map(({ raw }) => raw);
  if (!/^\w+\.[\w.]*$/.test(parts[0]) || /[^\w.]/.test(parts.join(''))) return [];
  const pattern = new RegExp(`^${parts.join('[\\w-]+').replaceAll('.', '\\.')}$`);
  return [...ENGLISH.keys()].filter((key) => pattern.test(key));
}

/** `null` if the source does not tell, as of a variable or a spread. */
function namesIn(values) {
  if (!values) return [];
  if (values.type !== 'ObjectExpression' || values.properties.some(({ type }) => type === 'SpreadElement')) return null;
  return values.properties.map((property) => (property.key ?? property).value);
}

/** The code that takes these messages adds the value: `Entry` in the bridge's config, and its payload's encoder. */
const FILLED_LATER = /^bridge\.(config\.problem\.\w+: path|payload\.\w+: field)$/;

test('a call that spells out its key and its values fills every placeholder', () => {
  const calls = NODES.filter(({ type }) => type === 'CallExpression')
    .filter(({ callee }) => ['msg', 't', 'text', 'english', 'translate', 'complaint'].includes(callee.value))
    .map((call) => call.arguments.map(({ expression }) => expression))
    .filter(([, values]) => namesIn(values))
    .flatMap(([key, values]) => literalKeys(key).map((name) => [name, namesIn(values)]));
  const unfilled = calls.flatMap(([key, given]) =>
    placeholdersOf(ENGLISH.get(key))
      .filter((name) => !name.includes('=') && !given.includes(name))
      .map((name) => `${key}: ${name}`),
  );
  expect(calls.length).toBeGreaterThan(500);
  expect(unfilled.filter((entry) => !FILLED_LATER.test(entry))).toEqual([]);
});

test('every text is used', () => {
  const used = new Set([
    ...NODES.flatMap(literalKeys),
    ...NODES.flatMap(templateKeys),
    ...builtInPresets('C').map(({ id }) => `preset.${id}`),
  ]);
  expect([...ENGLISH.keys()].filter((key) => !used.has(key))).toEqual([]);
});
