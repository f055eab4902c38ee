import { DBusError, Variant } from '@jellybrick/dbus-next';
import { describe, expect, test } from 'vitest';
import { toRadioError } from '../../src/radio/bluez/errors.ts';
import { Payloads } from '../../src/radio/bluez/payloads.ts';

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
});
