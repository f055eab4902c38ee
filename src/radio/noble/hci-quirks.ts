// Patches to the internals of noble's Linux bindings, without which it does not run for days.

import type { EventEmitter } from 'node:events';
import { msg } from '../../locales/message.ts';
import { attError } from '../att.ts';
import { RadioError } from '../radio.ts';
import type { Bindings } from './bindings.ts';

interface HciBindings extends Bindings {
  _hci: EventEmitter & {
    _socket: EventEmitter & { bindRaw(deviceId?: number): number; isDevUp(): boolean; stop(): void };
    _deviceId: number | undefined;
    _userChannel: unknown;
    _isDevUp: boolean | null;
    _aclConnections: Map<number, unknown>;
    _aclQueue: unknown[];
    processCmdCompleteEvent(command: number, status: number, result: Buffer): void;
    onSocketData(data: Buffer): void;
    flushAcl(): Promise<void>;
    pollIsDevUp(): void;
  };
  _pendingConnectionUuid: string | null;
  _gap: { _discoveries: Record<string, unknown> };
  _addresses: Record<string, string>;
  _addresseTypes: Record<string, string>;
  _connectable: Record<string, boolean>;
  scannable: Record<string, boolean>;
  _handles: Record<string, string | number>;
  _gatts: Record<string, { _security: string } | undefined>;
}

const RESET_COMMAND = 0x0c03;
const ATT_CHANNEL = 4;
const ATT_ERROR = 0x01;
const SMP_CHANNEL = 6;
const PAIRING_FAILED = 0x05;
/** After these noble pairs, and asks again by itself. */
const ANSWERED_BY_PAIRING = [0x05, 0x08, 0x0f];

const isHci = (bindings: Bindings): bindings is HciBindings => '_hci' in bindings;

/** A malformed packet from any device makes noble's parser throw. */
function catchFaults({ _hci: hci }: HciBindings, onFault: (error: unknown) => void): void {
  const { onSocketData, flushAcl } = hci;
  hci.onSocketData = (data) => {
    try {
      onSocketData.call(hci, data);
    } catch (error) {
      onFault(error);
    }
  };
  hci.flushAcl = () => flushAcl.call(hci).catch(onFault);
}

/** noble reports a refused read as an empty value, and a refused write not at all. Adds the event `refused`. */
function reportRefusals(bindings: HciBindings): void {
  bindings._hci.on('aclDataPkt', (handle: number, channel: number, data: Buffer) => {
    const id = bindings._handles[handle];
    if (channel === SMP_CHANNEL && data[0] === PAIRING_FAILED) {
      bindings.emit('refused', id, new RadioError('not_bonded', msg('radio.error.pairingRefused')));
    } else if (channel === ATT_CHANNEL && data[0] === ATT_ERROR) {
      const code = data[4] ?? 0;
      const willPair = ANSWERED_BY_PAIRING.includes(code) && bindings._gatts[handle]?._security !== 'medium';
      if (!willPair) bindings.emit('refused', id, attError(code));
    }
  });
}

/** noble binds its socket once, and so stays tied to an adapter that has been unplugged. */
function followReplugging({ _hci: hci }: HciBindings): void {
  const socket = hci._socket;
  const [bindRaw, isDevUp] = [socket.bindRaw.bind(socket), socket.isDevUp.bind(socket)];
  let bound: number | undefined;
  socket.bindRaw = () => {
    try {
      bound = bindRaw(bound ?? hci._deviceId);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENODEV') bound = undefined;
      else if (code !== 'EALREADY') throw error;
    }
    return bound ?? -1;
  };
  socket.isDevUp = () => (isDevUp() && hci._isDevUp === true) || (socket.bindRaw() >= 0 && isDevUp());
}

/** noble checks the adapter once a second and so misses a quick power cycle, and it keeps the links of a dead one. */
function followPowerCycles(bindings: HciBindings): void {
  const hci = bindings._hci;
  const { processCmdCompleteEvent } = hci;
  hci.processCmdCompleteEvent = (command, status, result) => {
    if (command === RESET_COMMAND && !hci._userChannel) {
      hci._isDevUp = false;
      hci.emit('stateChange', 'poweredOff');
    } else if (hci._isDevUp !== false) processCmdCompleteEvent.call(hci, command, status, result);
  };
  hci.on('stateChange', (state) => {
    if (state !== 'poweredOff') return;
    for (const handle of hci._aclConnections.keys())
      if (handle in bindings._handles) hci.emit('disconnComplete', handle);
    hci._aclConnections.clear();
    hci._aclQueue = [];
    bindings._pendingConnectionUuid = null;
  });
}

/** Runs `init`, and takes back its process listeners: on SIGINT they would exit before the cook is saved. */
export function initialise(bindings: Bindings, onFault: (error: unknown) => void): void {
  if (isHci(bindings)) {
    // Otherwise a scan response's manufacturer data replaces the advertisement's before that is reported.
    process.env.NOBLE_REPORT_ALL_HCI_EVENTS = '1';
    catchFaults(bindings, onFault);
    reportRefusals(bindings);
    followReplugging(bindings);
    followPowerCycles(bindings);
  }
  const emitter: EventEmitter = process;
  const before = ['SIGINT', 'exit'].map((event) => ({ event, listeners: emitter.listeners(event) }));
  bindings.init();
  for (const { event, listeners } of before) {
    for (const added of emitter.listeners(event).filter((listener) => !listeners.includes(listener))) {
      emitter.removeListener(event, added as () => void);
    }
  }
}

/** Drops what noble keeps for each address that it has ever heard. */
export function forgetDevice(bindings: Bindings, id: string): void {
  if (!isHci(bindings)) return;
  const { _addresses, _addresseTypes, _connectable, scannable } = bindings;
  for (const table of [_addresses, _addresseTypes, _connectable, scannable]) delete table[id];
}

/** noble's parser also remembers addresses that it never reported, so this table is emptied whole. */
export function forgetPackets(bindings: Bindings): void {
  if (isHci(bindings)) bindings._gap._discoveries = {};
}

/** noble has no way to stop: its socket and its timer would keep the process alive. */
export function shutDown(bindings: Bindings): void {
  bindings.removeAllListeners();
  if (isHci(bindings)) {
    bindings._hci.pollIsDevUp = () => {};
    // A look at the adapter may still be due, and must not start the socket again.
    bindings._hci._socket.isDevUp = () => false;
    bindings._hci._socket.stop();
  } else bindings.stop?.();
}
