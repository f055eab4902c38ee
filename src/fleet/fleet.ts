import { Channel } from '../common/channel.ts';
import { type Cancel, every, MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import type { CommandResult } from '../devices/command.ts';
import type { Family, Identity, Limits } from '../devices/family.ts';
import { msg } from '../locales/message.ts';
import type { Advertisement, Radio } from '../radio/radio.ts';
import { type CommandRequest, runCommand } from './commands.ts';
import { Device, type DeviceContext } from './device.ts';
import { nearbyRecord } from './record.ts';
import type { DeviceRecord, DeviceRecords, DeviceView, FleetContext, Reading, Timing } from './types.ts';
import { UnknownDevices } from './unknown-devices.ts';

const NEARBY_LIFE_MS = 5 * MINUTE;
const MAX_NEARBY = 500;
/** Counted apart, so that a crowd of beacons cannot keep a thermometer from being found. */
const MAX_NEARBY_BEACONS = 100;
/** Past this many, new devices are not adopted automatically: something in range keeps changing its address. */
const MAX_ADOPTED_ON_SIGHT = 64;

export interface FleetOptions extends FleetContext {
  readonly catalogue: readonly Family[];
  readonly records: DeviceRecords;
  readonly timing: Timing;
  readonly autoAdopt: boolean;
  /** Whether a device that is not yet known may be considered at all. */
  admits(address: string, radio: Radio): boolean;
  /** An unknown address is asked for. A radio that does not announce all its devices can announce this one now. */
  discover?(address: string): void;
}

export type DeviceChange = Partial<
  Pick<
    DeviceRecord,
    'customName' | 'adoption' | 'releasedUntil' | 'unitOverride' | 'displayUnit' | 'deviceAlarm' | 'probes'
  >
>;

/** Which devices exist and are adopted. */
export class Fleet {
  readonly #fault = (err: unknown): void => this.#options.log.error({ err }, 'A device event could not be handled');
  readonly readings = new Channel<{ reading: Reading; device: DeviceView }>(this.#fault);
  readonly stateChanges = new Channel<DeviceView>(this.#fault);
  /** A device appeared, or anything but its readings changed. */
  readonly changes = new Channel<DeviceView>(this.#fault);
  readonly removals = new Channel<DeviceView>(this.#fault);
  /** The user pressed the button on a beeping device. */
  readonly silencings = new Channel<string>(this.#fault);
  readonly unknownDevices = new UnknownDevices();
  readonly #options: FleetOptions;
  readonly #context: DeviceContext;
  readonly #devices = new Map<string, Device>();
  readonly #pollOverrides = new Map<string, number>();
  /** Forgotten devices that are still in range would otherwise be adopted again within a second. */
  readonly #forgotten = new Set<string>();
  #cook: ReadonlyMap<string, ReadonlyMap<number, Limits>> = new Map();
  #subscriptions: Cancel[] = [];

  constructor(options: FleetOptions) {
    this.#options = options;
    const { records, log, timing } = options;
    const changed = (device: Device): void => {
      if (this.#devices.get(device.record.address) === device) this.changes.emit(device.view());
    };
    this.#context = {
      ...options,
      timing: (address) => ({ ...timing, pollMs: this.#pollOverrides.get(address) ?? timing.pollMs }),
      changed,
      save: (record, before) => {
        if (record.adoption !== 'nearby') records.save(record);
        else if (before.adoption !== 'nearby') records.remove(record.address);
      },
      stateChanged: (device) => {
        log[device.state === 'polling' ? 'info' : 'debug'](`${device.record.address}: ${device.state}`);
        this.stateChanges.emit(device.view());
        changed(device);
      },
      read: (reading, device) => this.readings.emit({ reading, device: device.view() }),
      silenced: (device) => this.silencings.emit(device.record.address),
    };
    for (const record of records.all()) {
      const family = options.catalogue.find(({ id }) => id === record.familyId);
      if (family) this.#devices.set(record.address, new Device(record, family, this.#context));
    }
  }

  start(): void {
    const { radios, clock } = this.#options;
    for (const device of this.#devices.values()) device.followRecord();
    this.#subscriptions = [
      ...radios.map((radio) => radio.advertisements.listen((advertisement) => this.#hear(advertisement, radio))),
      every(clock, MINUTE, () => this.#dropVanished()),
    ];
  }

  async stop(): Promise<void> {
    for (const cancel of this.#subscriptions) cancel();
    await Promise.all([...this.#devices.values()].map((device) => device.stop()));
  }

  all(): DeviceView[] {
    return [...this.#devices.values()].map((device) => device.view());
  }

  find(address: string): DeviceView | undefined {
    return this.#devices.get(address.toUpperCase())?.view();
  }

  get(address: string): DeviceView {
    return this.#require(address).view();
  }

  /** Whether an address is a thermometer's, adopted or not, so that nothing else takes its one connection. */
  claims(advertisement: Advertisement): boolean {
    const device = this.#devices.get(advertisement.address);
    if (device) return !device.family.beacon || device.record.adoption === 'adopted';
    const found = this.#identify(advertisement);
    return found !== null && !found.family.beacon;
  }

  update(address: string, change: DeviceChange): DeviceView {
    const device = this.#require(address);
    device.update(change);
    return device.view();
  }

  forget(address: string): void {
    const device = this.#require(address);
    device.update({ adoption: 'nearby', releasedUntil: null });
    this.#forgotten.add(device.record.address);
    this.#remove(device);
  }

  disconnect(address: string): Promise<void> {
    return this.#require(address).disconnect();
  }

  setPollInterval(address: string, ms: number): void {
    this.#pollOverrides.set(address, ms);
  }

  /** The devices of the running cook, with the limits for their own alarms, as the user set them. */
  setCook(limitsByAddress: ReadonlyMap<string, ReadonlyMap<number, Limits>>): void {
    this.#cook = limitsByAddress;
    for (const device of this.#devices.values()) this.#applyCook(device);
  }

  silence(address: string): void {
    this.#devices.get(address)?.alarm.silence();
  }

  runCommand(address: string, request: CommandRequest): Promise<CommandResult> {
    return runCommand(this.#require(address), request, this.#context);
  }

  #applyCook(device: Device): void {
    const limits = this.#cook.get(device.record.address);
    device.setInCook(limits !== undefined);
    device.alarm.setLimits(limits ?? new Map());
  }

  #require(address: string): Device {
    if (!this.#devices.has(address.toUpperCase())) this.#options.discover?.(address);
    const device = this.#devices.get(address.toUpperCase());
    if (!device) throw new Refusal('device_not_found', msg('device.notFound', { address }));
    return device;
  }

  #identify(advertisement: Advertisement): { family: Family; identity: Identity } | null {
    for (const family of this.#options.catalogue) {
      const identity = family.identify(advertisement, this.#options.bindKeys);
      if (identity) return { family, identity };
    }
    return null;
  }

  #hear(advertisement: Advertisement, radio: Radio): void {
    try {
      const found = this.#identify(advertisement);
      const address = found?.identity.id ?? advertisement.address;
      // A known device is heard even in a packet that alone would not identify it, as one without the name.
      let device = this.#devices.get(address);
      if (!device && found && this.#options.admits(advertisement.address, radio)) {
        device = this.#discover(address, found.family);
      }
      if (!device) return void this.unknownDevices.note(advertisement);
      const isNew = device.state === 'discovered' && !device.sightings.heardWithin(Infinity);
      device.hear(advertisement, radio, found?.family === device.family ? found.identity.model : null);
      if (!isNew || !this.#adoptsOnSight(device)) return;
      device.learn({ adoption: 'adopted' });
      device.hear(advertisement, radio, null);
    } catch (err) {
      this.#options.log.error({ err }, `${advertisement.address}: could not read an advertisement`);
    }
  }

  #count(adoption: DeviceRecord['adoption'], { beacon }: Family): number {
    return [...this.#devices.values()].filter(
      ({ record, family }) => record.adoption === adoption && family.beacon === beacon,
    ).length;
  }

  #adoptsOnSight({ family, record }: Device): boolean {
    const wanted = this.#options.autoAdopt && family.adoptOnSight !== false && !this.#forgotten.has(record.address);
    return wanted && this.#count('adopted', family) < MAX_ADOPTED_ON_SIGHT;
  }

  #discover(address: string, family: Family): Device | undefined {
    if (this.#count('nearby', family) >= (family.beacon ? MAX_NEARBY_BEACONS : MAX_NEARBY)) return undefined;
    const device = new Device(nearbyRecord(address, family.id), family, this.#context);
    this.#devices.set(address, device);
    this.#applyCook(device);
    this.#options.log[family.adoptOnSight === false ? 'debug' : 'info'](`Found ${address} (${family.vendor})`);
    this.stateChanges.emit(device.view());
    return device;
  }

  #dropVanished(): void {
    for (const device of this.#devices.values()) {
      if (device.record.adoption === 'nearby' && !device.sightings.heardWithin(NEARBY_LIFE_MS)) this.#remove(device);
    }
  }

  #remove(device: Device): void {
    this.#devices.delete(device.record.address);
    void device.stop();
    this.removals.emit(device.view());
  }
}
