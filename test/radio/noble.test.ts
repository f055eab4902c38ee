import { expect, test } from 'vitest';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { diagnose } from '../../src/radio/noble/health.ts';
import { NobleRadio } from '../../src/radio/noble/noble-radio.ts';
import { capturedLogs } from '../support/logs.ts';

test('refuses an adapter named by address, and does not fall back to another', async () => {
  const radio = new NobleRadio({
    clock: new VirtualClock(0),
    log: capturedLogs().of('ble'),
    adapter: '00:1A:7D:DA:71:13',
  });
  radio.start();
  expect(radio.health.current).toMatchObject({ code: 'no_adapter', fix: expect.stringContaining('hci0') });
  const attempt = radio.connect('70:91:8F:00:00:01', new AbortController().signal);
  await expect(attempt).rejects.toMatchObject({ code: 'unavailable' });
});

test.each([
  ['EAFNOSUPPORT, Address family not supported by protocol', 'no_adapter'],
  ['EPERM, Operation not permitted', 'denied'],
  ["Cannot find module '../build/Release/bluetooth_hci_socket.node'\nRequire stack:", 'no_noble'],
  ['Unsupported platform', 'failed'],
])('a failure to load with %j is %s', (message, code) => {
  expect(diagnose(new Error(message)).health).toMatchObject({ state: 'problem', code, fix: expect.any(String) });
});
