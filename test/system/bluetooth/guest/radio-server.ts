// Runs inside the virtual machine: holds a real radio for each connection that a `RemoteRadio` makes to it.
import { createServer } from 'node:net';
import { systemClock } from '../../../../src/common/clock.ts';
import { Logs } from '../../../../src/common/log.ts';
import { BluezRadio, bluezAnswers } from '../../../../src/radio/bluez/bluez-radio.ts';
import { NobleRadio } from '../../../../src/radio/noble/noble-radio.ts';
import { exchange } from '../rig/messages.ts';

const logs = new Logs((line) => process.stdout.write(line));
logs.setLevel('main', 'debug');

function serve(socket) {
  let radio;
  const attempts = new Map();
  const links = new Map();
  const at = (link, index) => links.get(link).characteristics[index];
  const methods = {
    start(backEnd, adapter) {
      radio = new { bluez: BluezRadio, noble: NobleRadio }[backEnd]({
        clock: systemClock,
        log: logs.of('ble'),
        adapter,
      });
      radio.health.changes.listen((health) => send({ kind: 'health', health }));
      radio.advertisements.listen((advertisement) => send({ kind: 'advertisement', advertisement }));
      radio.start();
    },
    async connect(link, address) {
      attempts.set(link, new AbortController());
      const opened = await radio.connect(address, attempts.get(link).signal);
      links.set(link, opened);
      const { closed } = opened;
      closed.addEventListener('abort', () => send({ kind: 'closed', link, error: describe(closed.reason) }));
      return opened.characteristics;
    },
    abort: (link) => attempts.get(link).abort(),
    bond: (link, passkey) => links.get(link).bond(passkey),
    read: (link, index) => links.get(link).read(at(link, index)),
    write: (link, index, value) => links.get(link).write(at(link, index), value),
    subscribe: (link, index, listener) =>
      links.get(link).subscribe(at(link, index), (value) => send({ kind: 'value', listener, value })),
    disconnect: (link) => links.get(link).disconnect(),
    forgetBond: (address) => radio.forgetBond(address),
    stop: () => radio?.stop(),
    bluezAnswers: () => bluezAnswers(systemClock),
  };
  const send = exchange(socket.setNoDelay(), socket, async ({ id, method, args }) => {
    try {
      send({ kind: 'reply', id, result: await methods[method](...args) });
    } catch (error) {
      send({ kind: 'reply', id, error: describe(error) });
    }
  });
  socket.on('error', () => {});
}

const describe = ({ code, message }) => ({ code, message });

const server = createServer(serve).listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
