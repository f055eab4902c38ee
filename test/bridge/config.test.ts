import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { configFrom, filePathOf } from '../../src/bridge/config/source.ts';
import { endpointsOf } from '../../src/bridge/gatt/endpoints.ts';
import { Trouble } from '../../src/common/retry.ts';
import { english, translatorFor } from '../../src/locales/catalogue.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { fullUuid } from '../../src/radio/uuid.ts';
import { hasShared, readSharedJson } from '../support/shared.ts';
import { BATTERY, RELAY } from './support/gadgets.ts';

const KEY = '00112233445566778899aabbccddeeff';
const ADDRESS = 'AA:BB:CC:DD:EE:FF';

function loadBytes(bytes, translate = english) {
  const loaded = configFrom(bytes, 'bridge.json');
  return { ...loaded, warnings: loaded.warnings.map((warning) => translate(warning)) };
}

const load = (file, translate?) =>
  loadBytes(Buffer.from(typeof file === 'string' ? file : JSON.stringify(file)), translate);
const configOf = (file) => load(file).config;
const ble = (section) => ({ ble: { whitelist: [], ...section } });
const defined = (definition) => ble({ characteristics: { definitions: { [RELAY]: definition } } });

function troubleOf(file) {
  try {
    load(file);
  } catch (error) {
    return `${error.health.message}. ${error.health.fix}`;
  }
}

const SAMPLE = `// The shed
{
  "network": { "hostname": "Küche", "wifi": { "ssid": "x", "eap": { "method": null } }, "eth": { "phy": "LAN8720" } },
  "wifi": { "ssid": "x" },
  "//": "a comment as the ESP32 allowed it",
  "mqtt": { "server": { "host": "broker.lan", "username": null, "password": "007 // 00", "ssl": true, }, },
  "ble": {
    "whitelist": ["AA-BB-CC-DD-EE-FF", "00:11:22:??:??:??",], /* two kinds */
    "passkeys": { "aa:bb:cc:dd:ee:ff": 000000, "00:11:22:33:44:55": 012345, "00:11:22:??:??:??": "100200" },
    "mikeys": { "AABBCCDDEEFF": "${KEY.toUpperCase()}" },
  },
}
`;

test.each([
  ['UTF-8', Buffer.from(SAMPLE)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${SAMPLE}`)],
  ['CRLF', Buffer.from(SAMPLE.replaceAll('\n', '\r\n'))],
  ['UTF-16', iconv.encode(SAMPLE, 'utf-16le', { addBOM: true })],
  ['UTF-16 big-endian', iconv.encode(SAMPLE, 'utf-16be', { addBOM: true })],
  ['Windows-1252', iconv.encode(SAMPLE, 'windows-1252')],
  ['indents from a web page', Buffer.from(SAMPLE.replace(/^ +/gm, '\u00a0'))],
])('a file is read as people write and save it: %s', (form, bytes) => {
  const { config, warnings } = loadBytes(bytes);
  expect(warnings).toEqual(form === 'Windows-1252' ? [expect.stringContaining('is read as Windows-1252')] : []);
  expect(config).toMatchObject({
    hostname: 'Küche',
    server: { port: 8883, username: undefined, password: '007 // 00' },
  });
  const addresses = [ADDRESS, '00:11:22:33:44:55', '00:11:22:33:44:56', '00:11:23:33:44:55'];
  expect(addresses.map((address) => config.devices.allows(address))).toEqual([true, true, true, false]);
  expect(addresses.map(config.passkeyOf)).toEqual([0, 12345, 100200, undefined]);
  expect(config.bindKeys(ADDRESS).toString('hex')).toBe(KEY);
});

test.each(['bridge.json', '/config/bridge.json'])(
  "in the add-on, %s lies in the add-on's config folder",
  (bridgeFile) => {
    expect(filePathOf({ bridgeFile, supervisorToken: 'token' })).toBe('/config/bridge.json');
  },
);

test('an empty object has the defaults of esp32-ble2mqtt, and a warning that it connects to everything', () => {
  const { config, warnings, version } = load('{}');
  expect(config).toMatchObject({
    delivery: { qos: 0, retain: false },
    topics: { prefix: '', getSuffix: '/Get', setSuffix: '/Set' },
    rawGapMs: null,
    acceptsUpdates: false,
  });
  expect(warnings).toEqual([expect.stringContaining('connects to every device')]);
  expect(version).toBe('44136fa355b3678a1146ad16f7e8649e94fb4fc21fe77e8310c060f61caaff8a');
});

test.each([
  [{}, true],
  [{ blacklist: ['aa:bb:cc:??:??:??'] }, false],
  [{ blacklist: ['aa:bb:cc'] }, true],
  [{ whitelist: [] }, false],
  [{ whitelist: null }, false],
  [{ whitelist: ['*'] }, false],
  [{ whitelist: ['?????????????????'] }, true],
  [{ whitelist: [ADDRESS], blacklist: [ADDRESS] }, true],
])('with the lists %j the address is allowed: %s', (lists, allowed) => {
  expect(configOf({ ble: lists }).devices.allows(ADDRESS)).toBe(allowed);
});

test.each([
  [{ mqtt: { ble: { whitelist: [] } } }, /mqtt\.ble is in the wrong place\. Move it to the top level/],
  [{ whitelist: [] }, /whitelist is in the wrong place\. Move it into "ble"/],
  [{ ble: { white_list: [] } }, /ble\.white_list is not a known key\. Write "whitelist"/],
  [{ ble: { whitelsit: [] } }, /ble\.whitelsit is not a known key\. Write "whitelist"/],
  [{ BLE: { whitelist: [] } }, /Write "ble"/],
  ['{\n "ble": {}\n "mqtt": {}}', /^bridge.json: Line 3, column 2: a comma is missing/],
  ['{"ble": {"whitelist": []}', /a } is missing/],
  ['{“ble”: {}}', /straight double quotes/],
  ['```json\n{}\n```', /Line 1, column 1: the ``` of a web page/],
  ['[]', /not a JSON object/],
  [' \n', /empty/],
  ['['.repeat(100_000), /nested too deeply/],
  [{ network: { hostname: 'shed/#' } }, /network\.hostname cannot be part of a topic/],
  [{ mqtt: { topics: { prefix: '$SYS/' } } }, /mqtt\.topics\.prefix cannot begin a topic/],
  [defined({ name: 'C++' }), new RegExp(`${RELAY}\\.name cannot be part of a topic`)],
  [{ mqtt: { topics: { set_suffix: '' } } }, /mqtt\.topics has an empty suffix/],
  [{ mqtt: { server: { host: 'mqtt://broker:1883' } } }, /mqtt\.server\.host is not a host name/],
  [{ mqtt: { server: { ssl: true, client_cert: '/a.pem' } } }, /Give both/],
])('a broken file is refused with its place and the fix (%#)', (file, right) => expect(troubleOf(file)).toMatch(right));

test.each([
  [
    { mqtt: { retain: true }, ...ble() },
    /mqtt\.retain is in the wrong place, and is ignored\. Move it into "mqtt\.publish"/,
  ],
  [{ mqtt: { server: { port: '1884' } }, ...ble() }, /mqtt\.server\.port is ignored\. It must be a whole number/],
  [{ mqtt: { publish: { qos: 3 } }, ...ble() }, /qos is ignored.*from 0 to 2/],
  [{ log: { host: '127.0.0.1' }, ...ble() }, /needs both/],
  [{ colour: 'red', ...ble() }, /colour is not a known key/],
  [defined({ type: ['uint8'] }), /\.type is not a known key.*Write "types"/],
  [defined({ types: ['uint8', 'int16'] }), /types\[1\] is the unknown type "int16".*Write "sint16"/],
  [defined({ types: ['utf8'] }), /Write "utf8s"/],
  [defined({ types: ['unit16'] }), /Write "uint16"/],
  [{ mqtt: { publish: { retian: true } }, ...ble() }, /Write "retain"/],
  [defined({ types: ['UINT8'] }), /Write "uint8"/],
  [defined({ types: ['float32'] }), /The types are boolean/],
  [
    ble({ services: { blacklist: ['180F'] } }),
    /blacklist\[0\].*Write it in full: 0000180f-0000-1000-8000-00805f9b34fb/,
  ],
  [ble({ whitelist: ['aa:bb:cc'] }), /whitelist\[0\] is not an address/],
  [ble({ mikeys: { [ADDRESS]: KEY.slice(2) } }), /mikeys\.\(entry 1\) is ignored\. A key is 32 hexadecimal digits/],
  [ble({ passkeys: { [ADDRESS]: 1234567 } }), /passkeys\.\(entry 1\) is ignored/],
  ['{"ble": {"whitelist": []},\n"ble": {}}', /Line 2: ble is given twice/],
])('what esp32-ble2mqtt passed over in silence is reported, and stops nothing (%#)', (file, right) => {
  expect(load(file).warnings).toEqual([expect.stringMatching(right)]);
});

test.each([
  ble({ mikeys: { [KEY]: ADDRESS }, passkeys: { 654321: ADDRESS } }),
  ble({ [KEY]: 1, mikeys: [KEY], passkeys: 654321 }),
  ble({ whitelist: [KEY, 654321] }),
  `{"ble": {"mikeys": {"${ADDRESS}": ${KEY}, "x": 654321}}}`,
])('no complaint repeats a key or a passkey (%#)', (file) => {
  const said = troubleOf(file) ?? load(file).warnings.join();
  expect(said).toContain('bridge.json');
  expect(said).not.toMatch(/112233|654321/);
});

test.each([
  ['de', 'bridge.json: Zeile 1: ble.passkeys.(Eintrag 1) wird ignoriert. Eine PIN ist eine Zahl von 0 bis 999999.'],
  [
    'nl',
    'bridge.json: Regel 1: ble.passkeys.(item 1) wordt genegeerd. Een pincode is een getal van 0 tot en met 999999.',
  ],
])('a warning has no English left in %s', (language, right) => {
  expect(load(ble({ passkeys: { [ADDRESS]: 1234567 } }), translatorFor({ language })).warnings).toEqual([right]);
});

test.each(LANGUAGES)('the braces of an example are kept in %s', (language) => {
  expect(translatorFor({ language })('bridge.config.fix.shortestFile')).toContain(' {"ble": {"whitelist": []}}.');
});

test('a file with thousands of mistakes gives the first few and a count, and still stops for a misplaced whitelist', () => {
  const unknownKeys = Object.fromEntries(Array.from({ length: 9000 }, (_, n) => [`key${n}`, n]));
  const { warnings } = load({ ...unknownKeys, ...ble() });
  expect(warnings).toHaveLength(51);
  expect(warnings.at(-1)).toBe('bridge.json: There are 8950 more warnings.');
  expect(troubleOf({ ...unknownKeys, whitelist: [] })).toMatch(/whitelist is in the wrong place/);
});

test('any damage to a file gives a config or a clear refusal', () => {
  const noise = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.json({ maxDepth: 1 }),
    fc.constantFrom('{', '}', '"', ',', '0'),
  );
  const values = [...SAMPLE.matchAll(/(?<=: )("[^"]*"|\w+|\{[^{}]*\})/g)];
  const cut = fc.oneof(
    fc.tuple(fc.nat(SAMPLE.length), fc.nat(8)),
    fc.constantFrom(...values.map((found) => [found.index, found[0].length])),
  );
  let accepted = 0;
  const property = fc.property(cut, noise, ([at, length], text) => {
    try {
      load(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + length));
      accepted++;
    } catch (error) {
      expect(error).toBeInstanceOf(Trouble);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 600 });
  expect(accepted).toBeGreaterThan(50);
});

describe('topics', () => {
  const characteristic = (service, uuid, more = {}) => ({
    service: fullUuid(service),
    uuid: fullUuid(uuid),
    properties: ['read'],
    ...more,
  });
  const endpoints = (file, ...all) => endpointsOf(ADDRESS, all, configOf(file));
  const tails = (...given) => endpoints(...given).map(({ topic }) => topic.replace('aa:bb:cc:dd:ee:ff/', ''));

  test('number a repeated characteristic, and a repeated service', () => {
    const battery = (more?) => characteristic('180f', '2a19', more);
    expect(tails({}, battery(), battery(), battery({ serviceRepeat: 1 }), characteristic('fff0', '2a19'))).toEqual([
      'BatteryService/BatteryLevel',
      'BatteryService/BatteryLevel_1',
      'BatteryService_1/BatteryLevel',
      `${fullUuid('fff0')}/BatteryLevel`,
    ]);
  });

  test.each([
    ['indicate', { notifies: true, getTopic: null, setTopic: null }],
    ['writeWithoutResponse', { notifies: false, getTopic: null, setTopic: expect.stringMatching(/Level\/Set$/) }],
  ])('follow the property %s', (property, right) => {
    expect(endpoints({}, characteristic('180f', '2a19', { properties: [property] }))).toMatchObject([right]);
  });

  test('leave out what the lists exclude', () => {
    const lists = ble({
      services: { blacklist: [fullUuid('180?')] },
      characteristics: { whitelist: [BATTERY.toUpperCase()] },
    });
    const all = [characteristic('180f', '2a19'), characteristic('181a', '2a19'), characteristic('181a', '2a6e')];
    expect(tails(lists, ...all)).toEqual(['EnvironmentalSensing/BatteryLevel']);
  });

  test.each([
    [{ name: 'Heat' }, {}, ['sint16']],
    [{ types: [] }, {}, []],
    [{ hex: true }, {}, 'hex'],
    [{ types: [] }, { hex: true }, 'hex'],
    [{}, { hex: true }, ['sint16']],
  ])('the definition %j with the publishing %j has the encoding %j', (definition, publish, encoding) => {
    const file = {
      mqtt: { publish },
      ...ble({ characteristics: { definitions: { [fullUuid('2A6E').toUpperCase()]: definition } } }),
    };
    expect(endpoints(file, characteristic('181a', '2a6e'))).toMatchObject([
      { encoding, name: definition.name ?? 'Temperature' },
    ]);
  });

  test.skipIf(!hasShared)('have every name and type of esp32-ble2mqtt', () => {
    const { services, characteristics } = readSharedJson('vectors/gatt-definitions.json');
    const of = (service, uuid) => endpointsOf(ADDRESS, [characteristic(service, uuid)], config)[0];
    const config = configOf({});
    for (const [uuid, name] of Object.entries(services)) expect(of(uuid, RELAY).service).toBe(name);
    for (const [uuid, { name, types }] of Object.entries(characteristics)) {
      expect(of(RELAY, uuid)).toMatchObject({ name, encoding: types });
    }
  });
});
