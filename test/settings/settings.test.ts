import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SetupError } from '../../src/common/errors.ts';
import { english } from '../../src/locales/catalogue.ts';
import { SETTING_NAMES } from '../../src/settings/schema.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { temporaryFolder } from '../support/folders.ts';

function addon(options) {
  const file = join(temporaryFolder(), 'options.json');
  writeFileSync(file, typeof options === 'string' ? options : JSON.stringify(options));
  return { SUPERVISOR_TOKEN: 'x', PITWATCH_OPTIONS_FILE: file };
}

test('flags beat the environment, which beats add-on options, which beat defaults', () => {
  const options = addon({ poll_interval: 20 });
  const original = { ...options, IGRILL_POLL_INTERVAL: '30' };
  const own = { ...original, PITWATCH_POLL_INTERVAL: '40' };
  const found = [
    [{}, {}],
    [{}, options],
    [{}, original],
    [{}, own],
    [{ pollInterval: '50' }, own],
  ];
  expect(found.map(([flags, env]) => loadSettings(flags, env).pollInterval)).toEqual([15, 20, 30, 40, 50]);
});

test("the original's variables are clamped or ignored with a warning, as it did", () => {
  const settings = loadSettings({}, { IGRILL_POLL_INTERVAL: '1', IGRILL_TIMEOUT: 'soon', IGRILL_APNS_KEY_ID: 'k' });
  expect(settings).toMatchObject({ pollInterval: 5, timeout: 10 });
  expect(settings.warnings.map((text) => english(text)).join('\n')).toMatch(
    /APNS.*\n.*POLL_INTERVAL.*Using 5.*\n.*TIMEOUT/,
  );
});

test('our own are refused by name, without showing a secret', () => {
  expect(() => loadSettings({}, { PITWATCH_POLL_INTERVAL: '1' })).toThrow(
    'PITWATCH_POLL_INTERVAL must be a whole number from 5 to 60, not "1"',
  );
  expect(() => loadSettings({ mqttUrl: 'user:secret@host' }, {})).toThrow(/^--mqtt-url must be(?!.*secret)/);
  expect(() => loadSettings({}, addon('{"mqtt_password": secret'))).toThrow(/it is not JSON$/);
  expect(loadSettings({}, { PITWATCH_PROT: '1' }).warnings.map((text) => english(text))).toEqual([
    expect.stringContaining('PITWATCH_PROT'),
  ]);
});

test('it listens on loopback unless a token or an address is set', () => {
  const flags = [{}, { sessionToken: 't' }, { sessionToken: 't', bindAddress: '::1' }];
  expect(flags.map((given) => loadSettings(given, {}).bindAddress)).toEqual(['127.0.0.1', '0.0.0.0', '::1']);
});

test('the demo keeps its data apart unless a path is set', () => {
  expect([{}, { dbPath: 'x.db' }].map((flags) => loadSettings({ demo: true, ...flags }, {}).dbPath)).toEqual([
    ':memory:',
    'x.db',
  ]);
});

test('any text for any setting is taken, or refused in one line', () => {
  fc.assert(
    fc.property(fc.constantFrom(...SETTING_NAMES), fc.string(), (name, text) => {
      try {
        loadSettings({ [name]: text }, {});
      } catch (error) {
        expect(error).toBeInstanceOf(SetupError);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});
