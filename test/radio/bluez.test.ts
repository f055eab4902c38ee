import { join } from 'node:path';
import { DBusError, Variant } from '@jellybrick/dbus-next';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { BluezRadio } from '../../src/radio/bluez/bluez-radio.ts';
import { toRadioError } from '../../src/radio/bluez/errors.ts';
import { Payloads } from '../../src/radio/bluez/payloads.ts';
import { temporaryFolder } from '../support/folders.ts';
import { capturedLogs } from '../support/logs.ts';

test.each([
  ['org.bluez.Error.NotPermitted', 'Not paired', 'not_bonded'],
  ['org.bluez.Error.NotPermitted', 'Read not permitted', 'failed'],
  ['org.bluez.Error.AuthenticationFailed', 'Authentication Failed', 'not_bonded'],
  ['org.bluez.Error.Failed', 'le-connection-key-missing', 'not_bonded'],
  ['org.bluez.Error.Failed', 'Operation failed with ATT error: 0x0e', 'unlikely'],
  ['org.bluez.Error.Failed', 'Operation failed with ATT error: 0x80', 'failed'],
  ['org.bluez.Error.Failed', 'Not connected', 'disconnected'],
  ['org.bluez.Error.Failed', 'le-connection-abort-by-local', 'failed'],
  ['org.bluez.Error.Failed', 'le-connection-timeout', 'not_found'],
  ['org.bluez.Error.NotReady', 'Resource Not Ready', 'unavailable'],
  ['org.freedesktop.DBus.Error.UnknownObject', 'Method "Connect" does not exist', 'not_found'],
])('%s "%s" is %s', (name, text, code) => {
  expect(toRadioError(new DBusError(name, text)).code).toBe(code);
});

test('an ATT error is told by its number, whatever BlueZ says around it', () => {
  const codes = { 5: 'not_bonded', 12: 'not_bonded', 14: 'unlikely', 15: 'not_bonded' };
  const words = fc.oneof(fc.string(), fc.constantFrom('Not connected ', 'Not paired '));
  const property = fc.property(words, fc.oneof(fc.nat(255), fc.nat(15)), (before, number) => {
    const text = `${before}ATT error: 0x${number.toString(16).padStart(2, '0')}`;
    expect(toRadioError(new DBusError('org.bluez.Error.Failed', text)).code).toBe(codes[number] ?? 'failed');
  });
  fc.assert(property, { seed: 225, numRuns: 300 });
});

describe("the latest packet's entries in BlueZ's dictionary", () => {
  const keysReported = (...dictionaries) => {
    const payloads = new Payloads();
    return dictionaries.map((dictionary) => {
      const variants = Object.entries(dictionary).map(([key, byte]) => [
        key,
        new Variant('ay', Buffer.of(Number(byte))),
      ]);
      return payloads
        .update(Object.fromEntries(variants))
        .map(([key]) => key)
        .join('');
    });
  };

  test('are only the new ones while old keys pile up', () => {
    expect(keysReported({ a: 1 }, { a: 1, b: 1 }, { a: 1, b: 1 }, { a: 2, b: 1 })).toEqual(['a', 'b', 'b', 'a']);
  });

  test('are all of them when BlueZ has emptied it first', () => {
    expect(keysReported({ a: 1, b: 1 }, { a: 1 }, { b: 1, c: 1 }, { b: 1, c: 1 })).toEqual(['ab', 'a', 'bc', 'bc']);
  });

  test.each([true, false])('hold all that is new and nothing of an older packet (old keys pile up: %s)', (piles) => {
    const packets = fc.array(fc.dictionary(fc.constantFrom(...'abc'), fc.nat(2), { minKeys: 1 }), { minLength: 2 });
    const property = fc.property(packets, (sent) => {
      const dictionaries = sent.map((packet, at) => (piles ? Object.assign({}, ...sent.slice(0, at + 1)) : packet));
      for (const [at, reported] of keysReported(...dictionaries).entries()) {
        const changed = Object.keys(sent[at]).filter((key) => sent[at][key] !== dictionaries[at - 1]?.[key]);
        expect([...reported]).toEqual(expect.arrayContaining(changed));
        // A packet that changes nothing in a pile cannot be told from the one before it.
        if (changed.length > 0 || !piles) expect(Object.keys(sent[at])).toEqual(expect.arrayContaining([...reported]));
      }
    });
    fc.assert(property, { seed: 225, numRuns: 300 });
  });
});

test('a missing bus is tried every 2 s, however long it has been gone', async () => {
  const clock = new VirtualClock(0);
  const timers = vi.spyOn(clock, 'after');
  const busAddress = `unix:path=${join(temporaryFolder(), 'bus')}`;
  const radio = new BluezRadio({ clock, log: capturedLogs().of('ble'), busAddress });
  onTestFinished(() => radio.stop());
  radio.start();
  for (let failures = 1; failures <= 5; failures++) {
    await vi.waitFor(() => expect(timers.mock.calls.filter(([ms]) => ms === 2000)).toHaveLength(failures));
    expect(radio.health.current.code).toBe('no_bus');
    if (failures < 5) await clock.advance(2000);
  }
});
