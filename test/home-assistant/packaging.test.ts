import { execSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { english } from '../../src/locales/catalogue.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { optionName, SCHEMA, SETTING_NAMES, variableName } from '../../src/settings/schema.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { temporaryFolder } from '../support/folders.ts';

const ROOT = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const yaml = (path) => parse(read(path));

const addOn = yaml('config.yaml');
const options = Object.keys(addOn.schema);
const settingOf = (option) => SCHEMA[SETTING_NAMES.find((name) => optionName(name) === option)];

describe.each(options)('the option %s', (option) => {
  const type = addOn.schema[option];
  const [, kind, values] = /^(\w+)(?:\((.*)\))?\??$/.exec(type);

  test('is a setting that takes what the schema lets through', () => {
    const { kind: ours, secret } = settingOf(option);
    if (kind === 'int') expect(english(ours.expected)).toBe(`a whole number from ${values.replace(',', ' to ')}`);
    if (kind === 'list') expect(values.split('|').map(ours.parse)).toEqual(values.split('|'));
    expect(kind === 'bool').toBe(english(ours.expected) === 'true or false');
    if (option !== 'mqtt_url') expect(kind === 'password').toBe(secret === true);
  });

  test('needs no value from the user, and has the default of the setting', () => {
    const { fallback } = settingOf(option);
    expect(option in addOn.options).toBe(!type.endsWith('?'));
    expect(addOn.options[option] ?? fallback).toEqual(fallback);
    const stated = /Default: (\w+)\./.exec(yaml('translations/en.yaml').configuration[option].description)?.[1];
    if (stated) expect(stated).toBe(kind === 'bool' ? (fallback ? 'on' : 'off') : String(fallback));
  });
});

test.each(LANGUAGES)('translations/%s.yaml names and describes every option and port', (language) => {
  const { configuration, network } = yaml(`translations/${language}.yaml`);
  expect(Object.keys(configuration)).toEqual(options);
  for (const texts of Object.values(configuration)) {
    expect(texts).toEqual({ name: expect.any(String), description: expect.any(String) });
  }
  expect(Object.keys(network)).toEqual(Object.keys(addOn.ports));
});

test.each(LANGUAGES.filter((language) => language !== 'en'))(
  'translations/%s.yaml says that it is machine-made',
  (language) => {
    expect(read(`translations/${language}.yaml`)).toMatch(/^# Machine-made \w+\. No native speaker has checked it\./);
  },
);

test('DOCS.md lists every option, and no other', () => {
  expect([...read('DOCS.md').matchAll(/^\| `(\w+)` \|/gm)].map(([, option]) => option)).toEqual(options);
});

test('the default options load without a warning, and agree with the ports and the backup', () => {
  const optionsFile = join(temporaryFolder(), 'options.json');
  writeFileSync(optionsFile, JSON.stringify(addOn.options));
  const settings = loadSettings({ optionsFile }, { SUPERVISOR_TOKEN: 'token' });
  expect(settings.warnings).toEqual([]);
  expect(addOn).toMatchObject({
    ingress_port: settings.ingressPort,
    watchdog: `http://[HOST]:[PORT:${settings.ingressPort}]/health`,
    backup_pre: expect.stringContaining(` hold ${settings.dbPath}`),
    backup_post: expect.stringContaining(` release ${settings.dbPath}`),
  });
  expect(addOn.ports).toEqual({ [`${settings.port}/tcp`]: null });
});

test('the add-on, the package and the changelog have one version', () => {
  expect(addOn.version).toBe(JSON.parse(read('package.json')).version);
  expect(/^## (.+)$/m.exec(read('CHANGELOG.md'))[1]).toBe(addOn.version);
});

test('the add-on asks for few rights, and names no published image', () => {
  expect(addOn).toMatchObject({ ingress: true, host_dbus: true, homeassistant_api: true, services: ['mqtt:want'] });
  expect(addOn.supervisor_api_tcp).toBe(true);
  for (const key of ['host_network', 'privileged', 'full_access', 'hassio_api', 'hassio_role', 'apparmor', 'image']) {
    expect(addOn).not.toHaveProperty(key);
  }
  expect(read('apparmor.txt').match(/^profile \S+/gm)).toEqual([`profile ${addOn.slug}`]);
});

test('the image has the same base with and without build.yaml, on both architectures', () => {
  const base = /^ARG BUILD_FROM=(.+\/node:24.*)$/m.exec(read('Dockerfile'))[1];
  expect(addOn.arch).toEqual(['aarch64', 'amd64']);
  expect(yaml('build.yaml').build_from).toEqual({ aarch64: base, amd64: base });
  expect(
    yaml('.github/workflows/ci.yaml')
      .jobs.image.strategy.matrix.include.map(({ arch }) => arch)
      .sort(),
  ).toEqual(addOn.arch);
});

test('the Compose file sets only settings that exist', () => {
  const variables = Object.keys(yaml('compose.yaml').services.pitwatch.environment).filter((name) => name !== 'TZ');
  expect(SETTING_NAMES.map((name) => variableName(name))).toEqual(expect.arrayContaining(variables));
});

test.each([
  ['icon.png', 128, 128],
  ['logo.png', 250, 100],
])('%s has the size that the store shows', (path, width, height) => {
  const png = readFileSync(join(ROOT, path));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([width, height]);
});

test.skipIf(!existsSync(join(ROOT, '.git')))('the Supervisor finds one add-on in the repository, and no Python', () => {
  const files = execSync('git ls-files', { cwd: ROOT, encoding: 'utf8' }).split('\n');
  const found = files.filter((path) => /(^|\/)(config|build|repository)(\.[^/]*)?\.(json|ya?ml)$/.test(path));
  expect(found).toEqual(['build.yaml', 'config.yaml', 'repository.yaml']);
  expect(files.filter((path) => path.endsWith('.py'))).toEqual([]);
});
