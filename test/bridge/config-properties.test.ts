import fc from 'fast-check';
import { getNodeValue } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { parseConfig } from '../../src/bridge/config/config.ts';
import { addressPattern, Filter, uuidPattern } from '../../src/bridge/config/patterns.ts';
import { likelyMeant } from '../../src/bridge/config/spelling.ts';
import { parseObject } from '../../src/bridge/config/syntax.ts';
import { endpointsOf } from '../../src/bridge/gatt/endpoints.ts';
import { Trouble } from '../../src/common/retry.ts';
import { RELAY } from './support/gadgets.ts';

const SEEDED = { seed: 6, numRuns: 400 };
const digits = (count) =>
  fc.string({ unit: fc.constantFrom(...'0123456789abcdef'), minLength: count, maxLength: count });
const addressOf = (twelve, gap = ':') => twelve.match(/../g).join(gap);

test('an address pattern, however it is spelt, allows exactly the addresses that agree with its digits', () => {
  const wildcards = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });
  const spelling = fc.record({ gap: fc.constantFrom(':', '-', ''), upper: fc.boolean() });
  const property = fc.property(digits(12), wildcards, spelling, fc.nat(11), (own, wild, { gap, upper }, at) => {
    const written = addressOf([...own].map((digit, place) => (wild[place] ? '?' : digit)).join(''), gap);
    const pattern = addressPattern(` ${upper ? written.toUpperCase() : written} `);
    const other = [...own].with(at, own[at] === '0' ? '1' : '0').join('');
    const allowed = (filter) => [own, other].map((each) => filter.allows(addressOf(each).toUpperCase()));
    expect(allowed(new Filter([pattern]))).toEqual([true, wild[at]]);
    expect(allowed(new Filter(null, [pattern]))).toEqual([false, !wild[at]]);
  });
  fc.assert(property, SEEDED);
});

test('a pattern with a character too few, too many or out of place is no pattern', () => {
  const patterns = fc.oneof(
    digits(12).map((own) => [addressPattern, addressOf(own)]),
    fc.uuid().map((own) => [uuidPattern, own]),
  );
  const property = fc.property(
    patterns,
    fc.nat(),
    fc.constantFrom('', 'aa', ...'g*.+'),
    ([read, own], position, slip) => {
      const at = position % own.length;
      expect(read(own.toUpperCase())).toBe(own);
      expect(read(own.slice(0, at) + slip + own.slice(at + 1))).toBeNull();
    },
  );
  fc.assert(property, SEEDED);
});

test('comments, trailing commas, leading zeros and odd spaces never change what a file says', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a0 "\\/*{},\u00a0\ufeff\nü') });
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, text, fc.nat(2000), fc.boolean(), fc.array(tie('value')), tie('object')),
    object: fc.dictionary(text, tie('value'), { maxKeys: 4 }),
  }));
  const fillers = fc.constantFrom('', ' ', '\r\n', '\u00a0', '/* 007 { */', '// the 2" probe\n', '/* "a" */');
  const property = fc.property(object, fc.infiniteStream(fillers), fc.nat(5), (file, stream, zeros) => {
    const filler = () => stream.next().value;
    const write = (value) => {
      if (typeof value === 'number') return '0'.repeat(zeros) + value;
      if (typeof value !== 'object') return JSON.stringify(value);
      const isList = Array.isArray(value);
      const members = Object.entries(value).map(
        ([key, each]) => `${filler()}${isList ? '' : `${write(key)}:`}${filler()}${write(each)},`,
      );
      return isList ? `[${members.join('')}]` : `{${members.join('')}${filler()}}`;
    };
    expect(getNodeValue(parseObject(write(file)))).toEqual(file);
  });
  fc.assert(property, SEEDED);
});

test('one slip of the pen in a long key is traced to that key', () => {
  const keys = ['whitelist', 'blacklist', 'passkeys', 'services', 'characteristics', 'broadcasters'];
  const property = fc.property(
    fc.constantFrom(...keys),
    fc.nat(),
    fc.stringMatching(/^[a-zA-Z_]?$/),
    fc.nat(1),
    (key, position, added, cut) => {
      const at = position % key.length;
      expect(likelyMeant(key.slice(0, at) + added + key.slice(at + cut), keys)).toBe(key);
    },
  );
  fc.assert(property, SEEDED);
});

test("the user's text stands in a topic as it was written, or the file is refused", () => {
  const awkward = fc.constantFrom(...'+#$\0\n\u0085\uffff', '\ud800');
  const harmless = fc.constantFrom(...'aZ /ü%~"\\🔥', '{{ 7*7 }}', '$&');
  const text = fc.string({ unit: fc.oneof({ arbitrary: harmless, weight: 30 }, awkward), minLength: 1, maxLength: 4 });
  const outcomes = { used: 0, refused: 0 };
  const property = fc.property(text, text, text, text, text, (hostname, prefix, suffix, service, name) => {
    const file = JSON.stringify({
      network: { hostname },
      mqtt: { topics: { prefix, set_suffix: suffix } },
      ble: {
        services: { definitions: { [RELAY]: { name: service } } },
        characteristics: { definitions: { [RELAY]: { name } } },
      },
    });
    const topics = [`${hostname}/Status`, `${prefix}aa:bb:cc:dd:ee:ff/${service}/${name}${suffix}`];
    const isAllowedByMqtt = (topic) => topic.isWellFormed() && !/^\$|[+#\0\n\u0085\uffff]/.test(topic);
    const isUsable = topics.every(isAllowedByMqtt);
    outcomes[isUsable ? 'used' : 'refused']++;
    if (!isUsable) return void expect(() => parseConfig(file)).toThrow(Trouble);
    const config = parseConfig(file);
    const [{ setTopic }] = endpointsOf(
      'AA:BB:CC:DD:EE:FF',
      [{ service: RELAY, uuid: RELAY, properties: ['write'] }],
      config,
    );
    expect([`${config.hostname}/Status`, setTopic]).toEqual(topics);
  });
  fc.assert(property, SEEDED);
  expect(Math.min(outcomes.used, outcomes.refused)).toBeGreaterThan(50);
});
