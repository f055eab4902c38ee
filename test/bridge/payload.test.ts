import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FIELD_TYPES, TYPE_NAMES } from '../../src/bridge/gatt/field-types.ts';
import { toPayload, toValue } from '../../src/bridge/gatt/payload.ts';
import { withDecimals } from '../../src/common/decimals.ts';
import { Refusal } from '../../src/common/errors.ts';
import { english } from '../../src/locales/catalogue.ts';
import { hex } from './support/gadgets.ts';

const RUNS = { seed: 6, numRuns: 500 };
const encodingOf = (types) => (types === 'hex' ? types : types.split(',').filter(Boolean));
const read = (types, value) => toPayload(hex(value), encodingOf(types)).toString();
const written = (types, payload) => toValue(payload, encodingOf(types)).toString('hex');

describe('a value becomes a payload', () => {
  test.each([
    ['', '4340f4', '67,64,244'],
    ['sint16', '2efb', '-1234'],
    ['sint24', 'feffff', '-2'],
    ['uint12', '34f2', '564'],
    ['boolean', '02', 'false'],
    ['2bit', 'e401', '0,1,2,3,1,0,0,0'],
    ['uint16', '3412ff01', '4660,255,1'],
    ['uint8,uint32', '010203', '1,2,3'],
    ['sfloat', '6cf1', '36.400000'],
    ['sfloat', 'cbff', '-5.300000'],
    ['sfloat', 'ff07', '2047.000000'],
    ['8bit,float,float', '006c0100ff', '0,36.400000'],
    ['float64', '0000000000003540', '21.000000'],
    ['utf8s', '4869000000', 'Hi'],
    ['uint8,utf8s', '01612c62', '1,a,b'],
    ['bogus,uint16', '3412', '4660'],

    ['uint40', '0000008000', '2147483648'],
    ['uint48', 'ffffffffffff', '281474976710655'],
    ['uint32', 'd2040000', '1234'],
    ['uint16', '', ''],
    ['nibble,4bit,sint8', 'f1e280', '1,2,-128'],
    ['uint32,uint8', '0102', '1,2'],
    ['uint128', '0102', '1,2'],
    ['float', '01000016', '10000000000000000000000.000000'],
    ['float64', '000000000000f87f', 'nan'],
    ['utf8s', '4bc3bc636865', 'Küche'],
    ['hex', '00ab', '00ab'],
  ])('%s: %s is %s', (types, value, payload) => expect(read(types, value)).toBe(payload));

  test('text that is not UTF-8 keeps its bytes', () => expect(toPayload(hex('4bfc'), ['utf8s'])).toEqual(hex('4bfc')));
});

describe('a payload becomes a value', () => {
  test.each([
    ['', '67,64,1', '434001'],
    ['', '256,-1', '00ff'],
    ['', '1,,2', '0102'],
    ['boolean', 'true', '01'],
    ['sint16', '-1234', '2efb'],
    ['uint8', '21.9', '15'],
    ['uint16', '4660,255', '3412ff'],
    ['uint16,uint8', '1', '0100'],
    ['2bit', '0,1,2,3,1', 'e401'],
    ['float64', '21', '0000000000003540'],
    ['utf8s', 'Hi', '486900'],
    ['utf8s', 'a,b', '612c6200'],
    ['sfloat,uint8', '36.4,1', '6cf101'],

    ['boolean', 'false', '00'],
    ['boolean', '0', '00'],
    ['boolean', 'False', '00'],
    ['uint16', '', ''],
    ['uint8,uint8', ' +1, 2\n', '0102'],
    ['sfloat', '-5.300000', 'cbff'],
    ['sfloat', '2047', 'cd10'],
    ['float', '36.4', '6c0100ff'],
    ['uint48', '281474976710655', 'ffffffffffff'],
    ['32bit', '4294967295', 'ffffffff'],
    ['uint12,nibble', '4097,17', '010001'],
    ['uint8,utf8s', '1,,a, b', '012c612c206200'],
    ['utf8s,uint8', 'a,1', '610001'],
    ['uint8,variable,uint16', '1,2', '010200'],
    ['hex', '0x00 AB:cd', '00abcd'],
  ])('%s: "%s" is %s', (types, payload, value) => expect(written(types, payload)).toBe(value));

  test.each(['1', 'True', 'ON'])('boolean: "%s" is 00 with a warning, or else refused', (payload) => {
    const warnings = [];
    expect(toValue(payload, ['boolean'], (warning) => warnings.push(english(warning)))).toEqual(hex('00'));
    expect(warnings).toEqual([expect.stringContaining('Field 1 counts as false')]);
    expect(() => written('boolean', payload)).toThrow('only exactly "true" is true');
  });

  test.each([
    ['', '0x10', 'Field 1 must be a decimal number'],
    ['boolean', 'unavailable', 'Field 1 must be true or false'],
    ['uint8,uint8', '1,unavailable', 'Field 2 must be a decimal number'],
    ['uint16', '1e3', 'Field 1'],
    ['uint8', ' ', 'Field 1'],
    ['float64', 'NaN', 'Field 1'],
    ['sfloat', '1e12', 'no larger than 20450000000'],
    ['hex', 'abc', 'pairs of hexadecimal digits'],
    ['utf8s', 'x'.repeat(512), 'at most 512 bytes'],
  ])('%s: "%s" is refused', (types, payload, reason) => expect(() => written(types, payload)).toThrow(reason));
});

describe('whatever the input', () => {
  const bytes = (constraints) => fc.uint8Array(constraints).map((all) => Buffer.from(all));
  const types = fc.array(fc.constantFrom(...TYPE_NAMES, 'bogus'), { maxLength: 6 });

  test('what is published can be written back, and reads the same', () => {
    // These lose digits, or their "not a number", on the way through text.
    const exact = types.map((all) => all.filter((name) => !/float|utf8s/.test(name)));
    fc.assert(
      fc.property(exact, bytes({ maxLength: 8 }), (names, rest) => {
        const size = names.reduce((sum, name) => sum + (FIELD_TYPES.get(name)?.bytes ?? 0), 0);
        const payload = toPayload(
          Buffer.concat([Buffer.alloc(size, rest.length ? rest : 0xff), rest]),
          names,
        ).toString();
        expect(toPayload(toValue(payload, names), names).toString()).toBe(payload);
      }),
      RUNS,
    );
  });

  test.each([
    ['sfloat', 2045],
    ['float', 8_388_605],
  ])('%s holds every number that its mantissa can', (name, most) => {
    const numbers = fc.tuple(fc.integer({ min: -most, max: most }), fc.integer({ min: -6, max: 2 }));
    fc.assert(
      fc.property(numbers, ([mantissa, exponent]) => {
        const text = `${mantissa}e${exponent}`;
        expect(Number(read(name, written(name, text)))).toBe(Number(text));
      }),
      RUNS,
    );
  });

  test('hexadecimal bytes, and a last field of text, come back as they were written', () => {
    const texts = fc.string({
      unit: fc.oneof(fc.constant(','), fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })),
    });
    fc.assert(
      fc.property(bytes(), texts, (value, text) => {
        expect(toValue(toPayload(value, 'hex').toString(), 'hex')).toEqual(value);
        for (const [names, payload] of [
          ['utf8s', text],
          ['uint8,utf8s', `7,${text}`],
        ]) {
          expect(read(names, written(names, payload))).toBe(text === '' ? payload.slice(0, 1) : payload);
        }
      }),
      RUNS,
    );
  });

  test('reading never throws, and writing only refuses', () => {
    const payloads = fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[-+\d.,e ]*$/));
    fc.assert(
      fc.property(types, bytes(), payloads, (names, value, payload) => {
        toPayload(value, names);
        try {
          toValue(payload, names);
        } catch (error) {
          expect(error).toBeInstanceOf(Refusal);
        }
      }),
      RUNS,
    );
  });
});

test.each([
  [0.25, 1, '0.2'],
  [0.75, 1, '0.8'],
  [0.45, 1, '0.5'],
  [0.35, 1, '0.3'],
  [-21.125, 2, '-21.12'],
  [2.5, 0, '2'],
  [3.5, 0, '4'],
  [-Infinity, 6, '-inf'],
])('%d with %d decimals is %s, as in C', (value, decimals, text) => expect(withDecimals(value, decimals)).toBe(text));
