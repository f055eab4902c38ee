import { Channel } from '../common/channel.ts';
import { type Cancel, type Clock, every, SECOND } from '../common/clock.ts';
import { HealthState, health } from '../common/health.ts';
import { unlessAborted } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import type { Peripheral, PeripheralCharacteristic, PeripheralSession } from './peripheral.ts';
import { type Advertisement, type Characteristic, type Link, type Radio, RadioError } from './radio.ts';

const READY = health('ok', 'ok', msg('radio.health.emulated'));
const UNPLUGGED = health('problem', 'no_adapter', msg('radio.health.virtualUnplugged'));

/** A peripheral in range. Its fields can be changed at any time, to stage a fault. */
export interface Placement {
  readonly peripheral: Peripheral;
  rssi: number;
  /** The link stays up but nothing is answered or notified. */
  hung: boolean;
  /** The device has lost its keys: it refuses a central that still holds the old ones. */
  bondLost: boolean;
}

interface Slot extends Placement {
  link: VirtualLink | null;
  stopAdvertising: Cancel;
}

/** A radio whose devices are emulators in this process. It carries the demo, the simulator and most tests. */
export class VirtualRadio implements Radio {
  readonly name: string;
  readonly canConnect = true;
  readonly health = new HealthState(READY);
  readonly advertisements = new Channel<Advertisement>();
  readonly #clock: Clock;
  readonly #slots = new Map<string, Slot>();
  readonly #bonds = new Set<string>();
  #scanning = false;

  constructor(clock: Clock, name = 'virtual') {
    this.#clock = clock;
    this.name = name;
  }

  start(): void {
    this.#scanning = true;
  }

  /** Brings a device into range. */
  add(peripheral: Peripheral, { rssi = -60, intervalMs = SECOND } = {}): Placement {
    this.remove(peripheral.address);
    const advertise = (): void => this.#advertise(slot);
    const timers = [this.#clock.after(0, advertise), every(this.#clock, intervalMs, advertise)];
    const stopAdvertising = (): void => {
      for (const cancel of timers) cancel();
    };
    const slot: Slot = { peripheral, rssi, hung: false, bondLost: false, link: null, stopAdvertising };
    this.#slots.set(peripheral.address, slot);
    return slot;
  }

  /** Sends a device's next packet without waiting for its turn. */
  advertiseNow(address: string): void {
    const slot = this.#slots.get(address);
    if (slot) this.#advertise(slot);
  }

  /** Takes a device out of range. */
  remove(address: string): void {
    const slot = this.#slots.get(address);
    this.#slots.delete(address);
    slot?.stopAdvertising();
    slot?.link?.close();
  }

  setPlugged(plugged: boolean): void {
    this.health.set(plugged ? READY : UNPLUGGED);
    if (!plugged) for (const slot of this.#slots.values()) slot.link?.close();
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    if (this.health.current.state !== 'ok') throw new RadioError('unavailable', msg('radio.health.virtualUnplugged'));
    const slot = this.#slots.get(address);
    if (!slot) throw new RadioError('not_found', msg('radio.error.notInRange'));
    if (slot.peripheral.characteristics.length === 0) throw new RadioError('failed', msg('radio.error.notConnectable'));
    slot.link?.close();
    slot.link = new VirtualLink(slot, this.#bonds);
    if (signal.aborted) slot.link.close();
    signal.throwIfAborted();
    return slot.link;
  }

  async forgetBond(address: string): Promise<void> {
    this.#bonds.delete(address);
    this.#slots.get(address)?.link?.close();
  }

  async stop(): Promise<void> {
    this.#scanning = false;
    for (const address of this.#slots.keys()) this.remove(address);
  }

  #advertise({ peripheral, link, rssi }: Slot): void {
    if (!this.#scanning || link || this.health.current.state !== 'ok') return;
    const empty = { name: null, serviceUuids: [], manufacturerData: [], serviceData: new Map() };
    this.advertisements.emit({ ...empty, ...peripheral.advertise(), address: peripheral.address, rssi });
  }
}

class VirtualLink implements Link {
  readonly characteristics: readonly PeripheralCharacteristic[];
  readonly #ending = new AbortController();
  readonly closed = this.#ending.signal;
  readonly #slot: Slot;
  readonly #bonds: Set<string>;
  readonly #session: PeripheralSession;
  readonly #listeners = new Map<string, (value: Buffer) => void>();

  constructor(slot: Slot, bonds: Set<string>) {
    this.#slot = slot;
    this.#bonds = bonds;
    this.characteristics = slot.peripheral.characteristics;
    this.#session = slot.peripheral.accept({
      notify: (uuid, value) => {
        if (!slot.hung) this.#listeners.get(uuid)?.(value);
      },
      disconnect: () => this.close(),
    });
  }

  async bond(given?: number): Promise<void> {
    await this.#reachDevice();
    const { address, passkey = given } = this.#slot.peripheral;
    if (this.#bonds.has(address)) return;
    if (given !== passkey) {
      throw new RadioError('not_bonded', msg('radio.error.pairingFailed', { cause: msg('radio.error.wrongPasskey') }));
    }
    this.#bonds.add(address);
    this.#slot.bondLost = false;
  }

  async read(characteristic: Characteristic): Promise<Buffer> {
    await this.#reachDevice(characteristic);
    return this.#session.read(characteristic.uuid);
  }

  async write(characteristic: Characteristic, value: Buffer): Promise<void> {
    await this.#reachDevice(characteristic);
    this.#session.write(characteristic.uuid, value);
  }

  async subscribe(characteristic: Characteristic, listener: (value: Buffer) => void): Promise<void> {
    await this.#reachDevice(characteristic);
    this.#listeners.set(characteristic.uuid, listener);
  }

  async disconnect(): Promise<void> {
    this.close();
  }

  close(): void {
    if (this.closed.aborted) return;
    this.#slot.link = null;
    this.#listeners.clear();
    this.#session.close();
    this.#ending.abort(new RadioError('disconnected', msg('radio.error.linkLost')));
  }

  async #reachDevice(characteristic?: PeripheralCharacteristic): Promise<void> {
    this.closed.throwIfAborted();
    if (this.#slot.hung) await unlessAborted(new Promise(() => {}), this.closed);
    const bonded = this.#bonds.has(this.#slot.peripheral.address) && !this.#slot.bondLost;
    if (characteristic?.needsBond && !bonded) throw new RadioError('not_bonded', msg('radio.error.wantsBond'));
  }
}
