import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { systemClock } from '../../src/common/clock.ts';
import { Refusal } from '../../src/common/errors.ts';
import { Trouble } from '../../src/common/retry.ts';
import { latestPacketIn, mergedAdvertisement, reportsIn } from '../../src/home-assistant/bluetooth/report.ts';
import { findBroker } from '../../src/home-assistant/broker.ts';
import { LIMITS, parseCelsius } from '../../src/home-assistant/entities/target-edits.ts';
import { Topics } from '../../src/home-assistant/entities/topics.ts';
import { alertNotification, parseAction } from '../../src/home-assistant/push/notification.ts';
import { applyEvent, sensorValue } from '../../src/home-assistant/sensors/states.ts';
import { Session } from '../../src/home-assistant/session.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { oddPeer } from './support/odd-peer.ts';
import { StandInSensors } from './support/sensors.ts';

const seeded = (numRuns = 500) => ({ seed: 3, numRuns });
const madeOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));
const hexOf = (bytes) => Buffer.from(bytes).toString('hex');

/** Text that is a number or looks like one. */
const numberLike = madeOf('6', '0', '.', '-', '+', 'e', 'x', '0x', '0b1', ' ', ',', '_', 'Infinity', 'NaN', '°C');
const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/;

describe('command payloads', () => {
  test('every temperature forPart the limits is read exactly', () => {
    const property = fc.property(fc.double({ ...LIMITS, noNaN: true }), (celsius) => {
      expect(parseCelsius(String(celsius))).toBe(celsius + 0);
    });
    fc.assert(property, seeded());
  });

  test('all else is refused', () => {
    const property = fc.property(fc.oneof(numberLike, fc.string()), (text) => {
      const fits = DECIMAL.test(text) && Number(text) >= LIMITS.min && Number(text) <= LIMITS.max;
      if (fits) expect(parseCelsius(text)).toBe(Number(text));
      else expect(() => parseCelsius(text)).toThrow(Refusal);
    });
    fc.assert(property, seeded(3000));
  });
});

describe('topics', () => {
  const level = fc.constantFrom('pitwatch', 'hub', 'set', 'config', 'device', 'Grüße', 'a.b');
  const prefix = fc.array(level, { minLength: 1, maxLength: 3 }).map((levels) => levels.join('/'));
  const topics = fc
    .record({ mqttTopicPrefix: prefix, mqttDiscoveryPrefix: prefix })
    .map((flags) => new Topics(loadSettings(flags, {})));

  test('are read back under any prefix, and not with a level more', () => {
    const property = fc.property(topics, level, level, level, (topics, groupId, key, extra) => {
      const [command, discovery] = [topics.command(groupId, key), topics.discovery(groupId)];
      expect([topics.parseCommand(command), topics.parseDiscovery(discovery)]).toEqual([{ groupId, key }, groupId]);
      for (const longer of [(topic) => `${extra}/${topic}`, (topic) => `${topic}/${extra}`]) {
        expect([topics.parseCommand(longer(command)), topics.parseDiscovery(longer(discovery))]).toEqual([null, null]);
      }
    });
    fc.assert(property, seeded(200));
  });
});

describe("a notification's button", () => {
  test('names its command and its alert', () => {
    const style = { household: { unit: 'C', language: 'en' } };
    const property = fc.property(fc.uuid(), (uuid) => {
      const id = uuid.replaceAll('-', '');
      const { actions } = alertNotification(id, 'urgent', { title: '', message: '' }, style).data;
      expect(actions.map(({ action }) => parseAction(action))).toEqual([
        { command: 'acknowledge', id },
        { command: 'snooze', id },
      ]);
    });
    fc.assert(property, seeded(100));
  });

  test('of anyone else is passed over, whatever JSON it holds', () => {
    const ours = 'PITWATCH_ACKNOWLEDGE_1f';
    const others = fc.oneof(
      fc.jsonValue(),
      fc.string({ minLength: 1 }).map((text) => text + ours),
      fc.string().map((text) => `${ours} ${text}`),
    );
    const examples = [[[ours]], [{ toString: 1 }], ['PITWATCH_SILENT_ACKNOWLEDGE']];
    fc.assert(
      fc.property(others, (action) => parseAction(action) === null),
      { ...seeded(), examples },
    );
  });
});

describe('sensor states', () => {
  const IN_UNIT = {
    '°C': (celsius) => celsius,
    '°F': (celsius) => celsius * 1.8 + 32,
    K: (celsius) => celsius + 273.15,
  };
  const sensor = (state, unit) => ({ state, device_class: 'temperature', unit_of_measurement: unit });

  test('give the same temperature in every unit', () => {
    const units = fc.constantFrom(...Object.keys(IN_UNIT));
    const property = fc.property(fc.double({ min: -50, max: 600, noNaN: true }), units, (celsius, unit) => {
      expect(sensorValue(sensor(String(IN_UNIT[unit](celsius)), unit))).toBeCloseTo(celsius, 9);
    });
    fc.assert(property, seeded());
  });

  test('give no temperature unless they are a decimal number', () => {
    const property = fc.property(fc.oneof(numberLike, fc.string()), (state) => {
      const isNumber = DECIMAL.test(state) && Number.isFinite(Number(state));
      expect(sensorValue(sensor(state, '°C'))).toBe(isNumber ? Number(state) : null);
    });
    fc.assert(property, seeded(3000));
  });

  test('follow any run of additions, differences and removals', () => {
    const attributes = fc.record(
      {
        friendly_name: fc.oneof(fc.string(), fc.constant(null)),
        unit_of_measurement: fc.constantFrom('°C', '°F', '%', 7),
        device_class: fc.constantFrom('temperature', 'humidity'),
        forecast: fc.jsonValue(),
      },
      { requiredKeys: [] },
    );
    const change = fc.option(fc.tuple(fc.constantFrom('20', '21', 'unavailable'), attributes));
    const property = fc.property(fc.array(fc.tuple(fc.constantFrom('sensor.a', 'sensor.b'), change)), (steps) => {
      const [core, states, truth] = [new StandInSensors(), new Map(), new Map()];
      core.send = (event) => applyEvent(states, event);
      for (const [id, next] of steps) {
        if (next) {
          const [state, { forecast: _, ...kept }] = next;
          const texts = Object.entries(kept).filter(([, value]) => typeof value === 'string');
          core.set(id, ...next);
          truth.set(id, { state, ...Object.fromEntries(texts) });
        } else {
          core.remove(id);
          truth.delete(id);
        }
        expect(states).toEqual(truth);
      }
    });
    fc.assert(property, seeded());
  });
});

describe('Bluetooth reports', () => {
  const bytes = fc.uint8Array({ maxLength: 24 });
  const report = fc.record({
    address: fc.constant('c4:7c:8d:11:22:33'),
    time: fc.integer(),
    name: fc.option(fc.string()),
    rssi: fc.option(fc.integer({ min: -127, max: 0 })),
    raw: fc.option(bytes.map(hexOf)),
    service_uuids: fc.array(fc.oneof(fc.uuid(), fc.string())),
    service_data: fc.dictionary(fc.uuid(), bytes.map(hexOf)),
    manufacturer_data: fc.dictionary(fc.nat(0xffff).map(String), bytes.map(hexOf)),
  });

  test("give the manufacturer's bytes as they were on the air, with the raw packet or without", () => {
    const property = fc.property(report, fc.nat(0xffff), bytes, (other, company, data) => {
      const entry = Buffer.of(company % 256, Math.floor(company / 256), ...data);
      for (const raw of [null, hexOf([entry.length + 1, 0xff, ...entry])]) {
        const [read] = reportsIn({ add: [{ ...other, raw, manufacturer_data: { [company]: hexOf(data) } }] });
        expect(latestPacketIn(read, undefined)).toMatchObject({
          address: 'C4:7C:8D:11:22:33',
          manufacturerData: [entry],
        });
      }
    });
    fc.assert(property, seeded());
  });

  test('with any one field spoilt are left out or still readable, and cost no other report', () => {
    const fields = ['address', 'time', 'name', 'rssi', 'raw', 'service_uuids', 'service_data', 'manufacturer_data'];
    const property = fc.property(report, fc.constantFrom(...fields), fc.jsonValue(), (whole, field, value) => {
      const read = reportsIn({ add: [{ ...whole, [field]: value }, value, whole] });
      expect(read.at(-1)).toMatchObject({ time: whole.time, raw: whole.raw });
      for (const each of read) {
        for (const { rssi } of [mergedAdvertisement(each), latestPacketIn(each, read.at(-1))]) {
          expect(rssi === null || rssi > -127).toBe(true);
        }
      }
    });
    fc.assert(property, seeded());
  });
});

describe("the broker's address", () => {
  const find = (mqttUrl) => findBroker({ ...loadSettings({}, {}), mqttUrl }, systemClock);
  const secret = fc.string({ unit: 'grapheme', minLength: 1 });

  test('gives back any login that was percent-encoded, apart from the address', async () => {
    const property = fc.asyncProperty(secret, secret, async (username, password) => {
      const { url, options } = await find(
        `mqtts://${encodeURIComponent(username)}:${encodeURIComponent(password)}@[::1]:88`,
      );
      expect([url, options.username, options.password]).toEqual(['mqtts://[::1]:88', username, password]);
    });
    await fc.assert(property, seeded(200));
  });

  test('with a password that was not encoded gives it whole, or says what to do without showing it', async () => {
    const password = madeOf('1883', 'word', '%', '^', '@', ':', '/', '?', '#', 'ü', ' ').map((rest) => `4711${rest}`);
    const property = fc.asyncProperty(password, async (password) => {
      const text = `mqtt://cook:${password}@localhost`;
      // The settings refuse what is no address, and a % before two digits is an encoding.
      fc.pre(URL.canParse(text) && !/%\d/.test(password));
      const outcome = await find(text).catch((error) => error);
      if (outcome instanceof Trouble) expect(JSON.stringify(outcome.health)).toMatch(/^(?!.*4711).*mqtt_password/);
      else expect(outcome).toMatchObject({ url: 'mqtt://localhost', options: { password } });
    });
    await fc.assert(property, seeded());
  });
});

test('any answer of the Supervisor gives its broker, or one line that says what is wrong', async () => {
  const server = await oddPeer();
  const settings = { ...loadSettings({ supervisorUrl: server.url }, {}), supervisorToken: 'token' };
  const orAnything = (valid) => fc.oneof({ arbitrary: valid, weight: 4 }, { arbitrary: fc.jsonValue(), weight: 1 });
  const data = fc.record({
    host: orAnything(fc.constant('core-mosquitto')),
    port: orAnything(fc.constant(1883)),
    ssl: orAnything(fc.boolean()),
    password: orAnything(fc.constant('hush')),
  });
  const reply = orAnything(fc.record({ result: fc.constantFrom('ok', 'ok', 'error'), data: orAnything(data) }));
  const codes = new Set();
  const property = fc.asyncProperty(reply, fc.integer({ min: -3, max: 1 }), async (reply, cut) => {
    server.answer = JSON.stringify(reply).slice(0, cut > 0 ? -cut : undefined);
    const outcome = await findBroker(settings, systemClock).catch((error) => error);
    codes.add(outcome.health?.code ?? 'ok');
    if (outcome instanceof Error) return void expect(outcome.health.message).toMatch(/^(?!.*hush).{20,120}$/);
    const { host, port, ssl, password } = reply.data;
    expect([reply.result, outcome.url]).toEqual(['ok', `mqtt${ssl ? 's' : ''}://${host}:${port}`]);
    expect(outcome.options.password).toBe(password ?? undefined);
  });
  await fc.assert(property, seeded(200));
  expect(codes).toEqual(new Set(['ok', 'no_broker', 'no_supervisor']));
});

test('a server that greets with anything else is not taken for Home Assistant', async () => {
  const server = await oddPeer();
  const greeting = fc.oneof(
    fc.string(),
    fc.json(),
    fc.jsonValue().map((type) => JSON.stringify({ type })),
  );
  const property = fc.asyncProperty(greeting, async (greeting) => {
    server.greeting = greeting;
    await expect(Session.open({ url: server.url, token: 'token' }, systemClock)).rejects.toThrow(
      'something else answers',
    );
  });
  await fc.assert(property, seeded(60));
});
