import { Channel } from '../../common/channel.ts';
import { rssiOrNull } from '../adapter-radio.ts';
import type { Advertisement } from '../radio.ts';
import { type BluezDaemon, type Change, DEVICE } from './daemon.ts';
import { Payloads } from './payloads.ts';

interface KnownPayloads {
  readonly manufacturerData: Payloads;
  readonly serviceData: Payloads;
}

type Payload = Pick<Advertisement, 'manufacturerData' | 'serviceData'>;

function withCompany([company, data]: [string, Buffer]): Buffer {
  const entry = Buffer.concat([Buffer.alloc(2), data]);
  entry.writeUInt16LE(Number(company));
  return entry;
}

/** Turns changes to BlueZ's device objects back into advertisements. A device that BlueZ merely lists gives none. */
export class AdvertisementWatcher {
  readonly heard = new Channel<{ path: string; advertisement: Advertisement }>();
  readonly #daemon: BluezDaemon;
  readonly #devices = new Map<string, KnownPayloads>();

  /** Create it before the daemon loads, or BlueZ's cached payloads would count as new packets. */
  constructor(daemon: BluezDaemon) {
    this.#daemon = daemon;
    daemon.changes.listen((change) => this.#follow(change));
  }

  announce(path: string, payload: Payload = { manufacturerData: [], serviceData: new Map() }): void {
    const { Address, Name = null, RSSI, UUIDs = [] } = this.#daemon.get(DEVICE, path) ?? {};
    if (!Address) return;
    const rssi = rssiOrNull(RSSI);
    this.heard.emit({ path, advertisement: { address: Address, name: Name, rssi, serviceUuids: UUIDs, ...payload } });
  }

  #follow({ kind, path, event, values }: Change): void {
    if (kind !== DEVICE) return;
    if (event === 'added') {
      this.#devices.set(path, { manufacturerData: new Payloads(), serviceData: new Payloads() });
    } else if (event === 'removed') this.#devices.delete(path);
    const known = this.#devices.get(path);
    const { RSSI, ManufacturerData, ServiceData } = values;
    if (!known || (RSSI === undefined && !ManufacturerData && !ServiceData)) return;
    const manufacturerData = ManufacturerData ? known.manufacturerData.update(ManufacturerData).map(withCompany) : [];
    const serviceData = new Map(ServiceData ? known.serviceData.update(ServiceData) : []);
    if (this.#daemon.loaded) this.announce(path, { manufacturerData, serviceData });
  }
}
