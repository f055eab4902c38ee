import { DBusError, type Message, type Variant } from '@jellybrick/dbus-next';
import { Channel } from '../../common/channel.ts';
import { type Bus, DAEMON } from './bus.ts';

export const BLUEZ = 'org.bluez';
export const ADAPTER = 'org.bluez.Adapter1';
export const DEVICE = 'org.bluez.Device1';
export const SERVICE = 'org.bluez.GattService1';
export const CHARACTERISTIC = 'org.bluez.GattCharacteristic1';
const OBJECT_MANAGER = 'org.freedesktop.DBus.ObjectManager';
const PROPERTIES = 'org.freedesktop.DBus.Properties';

export interface AdapterProperties {
  Address?: string;
  Powered?: boolean;
  Discovering?: boolean;
}

export interface DeviceProperties {
  Address?: string;
  Name?: string;
  RSSI?: number;
  UUIDs?: string[];
  ManufacturerData?: Record<string, Variant<Buffer>>;
  ServiceData?: Record<string, Variant<Buffer>>;
  Paired?: boolean;
  Connected?: boolean;
  ServicesResolved?: boolean;
}

interface PropertiesByInterface {
  [ADAPTER]: AdapterProperties;
  [DEVICE]: DeviceProperties;
  [SERVICE]: { UUID?: string };
  [CHARACTERISTIC]: { UUID?: string; Service?: string; Flags?: string[]; Value?: Buffer };
}

type Kind = keyof PropertiesByInterface;
type Variants = Record<string, Variant>;

export type Change = {
  [K in Kind]: {
    readonly kind: K;
    readonly path: string;
    readonly event: 'added' | 'changed' | 'removed';
    /** Only what this signal carried. */
    readonly values: PropertiesByInterface[K];
  };
}[Kind];

/** Payloads are passed on but not kept: each pins the whole socket buffer that it arrived in. */
const PAYLOADS = ['ManufacturerData', 'ServiceData', 'AdvertisingData', 'AdvertisingFlags', 'Value'];

const MATCH_RULES = [
  `type='signal',sender='${DAEMON.destination}',member='NameOwnerChanged',arg0='${BLUEZ}'`,
  `type='signal',sender='${BLUEZ}',interface='${OBJECT_MANAGER}'`,
  `type='signal',sender='${BLUEZ}',interface='${PROPERTIES}',member='PropertiesChanged'`,
];

/** One run of bluetoothd: a mirror of its objects, and calls to them. The bus is closed when it exits. */
export class BluezDaemon {
  readonly changes = new Channel<Change>();
  readonly bus: Bus;
  readonly #objects = new Map<string, Map<string, Record<string, unknown>>>(
    [ADAPTER, DEVICE, SERVICE, CHARACTERISTIC].map((kind) => [kind, new Map()]),
  );
  #owner: string | null = null;

  constructor(bus: Bus) {
    this.bus = bus;
    bus.signals.listen((signal) => this.#receive(signal));
  }

  /** Reports each object that BlueZ already has as added. */
  async load(): Promise<void> {
    await Promise.all(MATCH_RULES.map((rule) => this.bus.addMatch(rule)));
    const call = { destination: BLUEZ, path: '/', interface: OBJECT_MANAGER, member: 'GetManagedObjects' };
    await this.bus.call(call, ({ sender, body }) => {
      const objects = body[0] as Record<string, Record<string, Variants>>;
      for (const [path, interfaces] of Object.entries(objects)) this.#add(path, interfaces);
      this.#owner = sender;
    });
  }

  get loaded(): boolean {
    return this.#owner !== null;
  }

  /** Any program on the bus can address a message to us. */
  sent(message: Message): boolean {
    return message.sender === this.#owner;
  }

  get<K extends Kind>(kind: K, path: string): PropertiesByInterface[K] | undefined {
    return this.#objects.get(kind)?.get(path) as PropertiesByInterface[K] | undefined;
  }

  list<K extends Kind>(kind: K, parent = ''): [path: string, properties: PropertiesByInterface[K]][] {
    const all = [...(this.#objects.get(kind) ?? [])] as [string, PropertiesByInterface[K]][];
    return all.filter(([path]) => path.startsWith(`${parent}/`));
  }

  async call(path: string, kind: string, member: string, signature = '', ...body: unknown[]): Promise<unknown> {
    const reply = await this.bus.call({ destination: BLUEZ, path, interface: kind, member, signature, body });
    return reply.body[0];
  }

  #receive(signal: Message): void {
    const { sender, member, path, body } = signal;
    if (sender === DAEMON.destination && member === 'NameOwnerChanged' && body[1] === this.#owner) {
      this.bus.close(new DBusError('org.freedesktop.DBus.Error.NameHasNoOwner', 'bluetoothd has stopped'));
    }
    if (!this.sent(signal)) return;
    if (member === 'PropertiesChanged') this.#update(path, ...(body as [string, Variants, string[]]));
    else if (member === 'InterfacesAdded') this.#add(...(body as [string, Record<string, Variants>]));
    else if (member === 'InterfacesRemoved') this.#remove(...(body as [string, string[]]));
  }

  #add(path: string, interfaces: Record<string, Variants>): void {
    for (const [kind, variants] of Object.entries(interfaces)) {
      this.#objects.get(kind)?.set(path, {});
      this.#update(path, kind, variants, [], 'added');
    }
  }

  #update(path: string, kind: string, variants: Variants, gone: string[], event: Change['event'] = 'changed'): void {
    const properties = this.#objects.get(kind)?.get(path);
    if (!properties) return;
    const values: Record<string, unknown> = {};
    for (const [name, { value }] of Object.entries(variants)) {
      values[name] = value;
      if (!PAYLOADS.includes(name)) properties[name] = value;
    }
    for (const name of gone) properties[name] = undefined;
    this.changes.emit({ kind, path, event, values } as Change);
  }

  #remove(path: string, kinds: string[]): void {
    for (const kind of kinds) {
      if (this.#objects.get(kind)?.delete(path))
        this.changes.emit({ kind, path, event: 'removed', values: {} } as Change);
    }
  }
}
