import { addressBytes } from './advertising.ts';
import { Connection } from './connection.ts';
import { bytes, COMMAND, EVENT, event, LE_EVENT, PACKET, REPORT, readPackets, STATUS, uint16 } from './hci.ts';

const BLUETOOTH_4_0 = 6;
const TESTING_COMPANY = uint16(0xffff);
const LE_ONLY = Buffer.of(0, 0, 0, 0, 0x60, 0, 0, 0);
const LE_ENCRYPTION = Buffer.of(1, 0, 0, 0, 0, 0, 0, 0);
const DATA_BYTES = 27;
const DATA_BUFFERS = 8;
const FIRST_FRAGMENT = 0x2000;
const PUBLIC_ADDRESS = 0;
const CENTRAL_ROLE = 0;
const NOTHING = Buffer.alloc(0);

/** A Bluetooth LE adapter, as its host sees it on a serial line. Its radio reaches the devices of an `Air`. */
export class Controller {
  address;
  resets = 0;
  #line;
  #connections = new Map();
  #scan = { on: false, active: false, reported: null };
  #wanted = null;
  #lastHandle = 0;
  #plugged = false;

  constructor(line, address) {
    this.#line = line;
    this.address = address;
    readPackets(line, {
      onCommand: (opcode, parameters) => this.#obey(opcode, parameters),
      onData: (handle, fragment) => {
        this.#emit(EVENT.packetsCompleted, 1, uint16(handle), uint16(1));
        this.#connections.get(handle)?.receive(fragment);
      },
    });
  }

  /** Whether some program has asked for a scan. The kernel's own search for a known device is passive. */
  get scanning() {
    return this.#scan.on && this.#scan.active;
  }

  setPlugged(plugged) {
    this.#plugged = plugged;
    this.#forgetEverything();
  }

  hear(slot, { advertisement, scanResponse }) {
    if (slot.connection) return;
    const address = addressBytes(slot.peripheral.address);
    const connectable = slot.peripheral.characteristics.length > 0;
    if (connectable && this.#wanted?.address.equals(address)) return this.#connect(slot);
    const { on, active, reported } = this.#scan;
    const key = bytes(address, advertisement, scanResponse).toString('hex');
    if (!on || reported?.has(key)) return;
    reported?.add(key);
    const report = (type, data) =>
      this.#emit(EVENT.le, LE_EVENT.advertisingReport, 1, type, PUBLIC_ADDRESS, address, data.length, data, slot.rssi);
    report(connectable ? REPORT.connectable : REPORT.scannable, advertisement);
    if (active) report(REPORT.scanResponse, scanResponse);
  }

  #obey(opcode, parameters) {
    const complete = (status, ...results) => this.#emit(EVENT.commandComplete, 1, uint16(opcode), status, ...results);
    const begin = (status) => this.#emit(EVENT.commandStatus, status, 1, uint16(opcode));
    const fact = this.#facts.get(opcode);
    if (fact) return complete(STATUS.ok, fact());
    switch (opcode) {
      case COMMAND.reset:
        this.resets++;
        this.#forgetEverything();
        return complete(STATUS.ok);
      case COMMAND.leSetScanParameters:
        if (this.#scan.on) return complete(STATUS.disallowed);
        this.#scan.active = parameters[0] === 1;
        return complete(STATUS.ok);
      case COMMAND.leSetScanEnable:
        Object.assign(this.#scan, { on: parameters[0] === 1, reported: parameters[1] === 1 ? new Set() : null });
        return complete(STATUS.ok);
      case COMMAND.leConnect:
        if (this.#wanted) return begin(STATUS.disallowed);
        this.#wanted = { address: parameters.subarray(6, 12), timing: parameters.subarray(15, 21) };
        return begin(STATUS.ok);
      case COMMAND.leCancelConnect:
        if (!this.#wanted) return complete(STATUS.disallowed);
        complete(STATUS.ok);
        return this.#endAttempt(STATUS.unknownConnection, 0);
    }
    const act = this.#linkCommands.get(opcode);
    if (!act) return complete(STATUS.unknownCommand);
    const connection = this.#connections.get(parameters.readUInt16LE());
    begin(connection ? STATUS.ok : STATUS.unknownConnection);
    if (connection) act(connection, parameters.subarray(0, 2), parameters.subarray(2));
  }

  /** The commands whose answer never changes. */
  #facts = new Map([
    [COMMAND.readVersion, () => bytes(BLUETOOTH_4_0, uint16(0), BLUETOOTH_4_0, TESTING_COMPANY, uint16(0))],
    [COMMAND.readCommands, () => Buffer.alloc(64)],
    [COMMAND.readFeatures, () => LE_ONLY],
    [COMMAND.readAddress, () => addressBytes(this.address)],
    [COMMAND.leReadBufferSize, () => bytes(uint16(DATA_BYTES), DATA_BUFFERS)],
    [COMMAND.leReadFeatures, () => LE_ENCRYPTION],
    [COMMAND.leReadStates, () => Buffer.alloc(8, 0xff)],
    [COMMAND.setEventMask, () => NOTHING],
    [COMMAND.leSetEventMask, () => NOTHING],
    [COMMAND.leSetRandomAddress, () => NOTHING],
    [COMMAND.leSetAdvertisingData, () => NOTHING],
    [COMMAND.leSetScanResponse, () => NOTHING],
  ]);

  #linkCommands = new Map([
    [COMMAND.disconnect, (connection) => connection.end(STATUS.endedByUs)],
    [
      COMMAND.leReadRemoteFeatures,
      (_, handle) => this.#emit(EVENT.le, LE_EVENT.remoteFeatures, STATUS.ok, handle, LE_ENCRYPTION),
    ],
    [
      COMMAND.leUpdateConnection,
      (_, handle, rest) => this.#emit(EVENT.le, LE_EVENT.connectionUpdated, STATUS.ok, handle, rest.subarray(2, 8)),
    ],
    [
      COMMAND.leStartEncryption,
      ({ pairing }, handle, rest) => {
        const refresh = pairing.encrypted;
        pairing.encrypt(rest.subarray(10), (accepted) => {
          const status = accepted ? STATUS.ok : STATUS.keyMissing;
          if (refresh) this.#emit(EVENT.keyRefreshed, status, handle);
          else this.#emit(EVENT.encryptionChanged, status, handle, Number(accepted));
        });
      },
    ],
  ]);

  #connect(slot) {
    const handle = ++this.#lastHandle;
    this.#endAttempt(STATUS.ok, handle);
    const connection = new Connection(slot, this.address, {
      send: (frame) => this.#write(bytes(PACKET.data, uint16(handle | FIRST_FRAGMENT), uint16(frame.length), frame)),
      ended: (reason) => {
        if (this.#connections.delete(handle)) this.#emit(EVENT.disconnected, STATUS.ok, uint16(handle), reason);
      },
    });
    this.#connections.set(handle, connection);
  }

  #endAttempt(status, handle) {
    const { address, timing } = this.#wanted;
    this.#wanted = null;
    this.#emit(EVENT.le, LE_EVENT.connected, status, uint16(handle), CENTRAL_ROLE, PUBLIC_ADDRESS, address, timing, 0);
  }

  /** The host is told nothing, as after a reset or a loss of power. */
  #forgetEverything() {
    const connections = [...this.#connections.values()];
    this.#connections.clear();
    for (const connection of connections) connection.fade();
    this.#scan.on = false;
    this.#wanted = null;
  }

  #emit(code, ...parts) {
    this.#write(event(code, ...parts));
  }

  #write(packet) {
    if (this.#plugged) this.#line.write(packet);
  }
}
