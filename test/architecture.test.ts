import { cruise } from 'dependency-cruiser';
import { beforeAll, expect, test } from 'vitest';

const INNER = ['radio', 'devices', 'fleet', 'cook'];

/** What each part of `src` may import, beside `common` and `locales`. Only `app.ts` and `cli` may put parts together. */
const MAY_IMPORT = {
  common: [],
  settings: [],
  mqtt: [],
  radio: ['settings'],
  devices: ['radio'],
  emulators: ['radio', 'devices'],
  fleet: ['radio', 'devices'],
  cook: ['devices', 'fleet'],
  store: INNER,
  operations: [...INNER, 'store', 'settings', 'emulators'],
  transfer: [...INNER, 'store', 'operations'],
  demo: [...INNER, 'operations', 'emulators'],
  api: [...INNER, 'operations', 'settings', 'transfer'],
  'home-assistant': [...INNER, 'operations', 'settings', 'mqtt'],
  bridge: [...INNER, 'operations', 'settings', 'mqtt'],
  panel: ['api'],
};

const partOf = (path) => path.split('/')[1];
let imports;
let circles;

beforeAll(async () => {
  const ruleSet = { forbidden: [{ name: 'no-circles', from: {}, to: { circular: true } }] };
  const { output } = await cruise(['src'], {
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    validate: true,
    ruleSet,
  });
  circles = output.summary.violations.map(({ cycle }) => cycle.map(({ name }) => name).join(' > '));
  imports = output.modules
    .filter(({ source }) => source.startsWith('src/'))
    .flatMap(({ source, dependencies }) => dependencies.map(({ resolved }) => ({ source, resolved })));
});

test('data flows one way, and the API, Home Assistant and the bridge know nothing of each other', () => {
  const crossing = imports.filter(
    ({ source, resolved }) => resolved.startsWith('src/') && partOf(source) !== partOf(resolved),
  );
  const isAllowed = ({ source, resolved }) =>
    ['app.ts', 'cli'].includes(partOf(source)) ||
    ['common', 'locales', ...(MAY_IMPORT[partOf(source)] ?? [])].includes(partOf(resolved));
  expect(crossing.length).toBeGreaterThan(100);
  expect(crossing.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test('no files import each other in a circle, not even for types', () => {
  expect(circles).toEqual([]);
});

test('the rules of a cook do no I/O', () => {
  const outside = imports.filter(({ source, resolved }) => partOf(source) === 'cook' && !resolved.startsWith('src/'));
  expect([...new Set(outside.map(({ resolved }) => resolved))]).toEqual(['util']);
});
