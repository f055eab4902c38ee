import { Channel } from '../../common/channel.ts';
import { rssiOrNull } from '../adapter-radio.ts';
import type { Advertisement } from '../radio.ts';
import { type BluezDaemon, type Change, DEVICE } from './daemon.ts';
import { Payloads } from './payloads.ts';

interface Sighting {
  readonly manufacturerData: Payloads;
  readonly serviceData: Payloads;
}

type Payload = Pick<Advertisement, 'manufacturerData' | 'serviceData'>;

function withCompany([company, data]: [string, Buffer]): Buffer {
  const entry = Buffer.concat([Buffer.alloc(2), data]);
  entry.writeUInt16LE(Number(company));
  return entry;
}

/** Turns changes to BlueZ's device objects back into advertisements. Being listed is not being heard. */
export class Sightings {
  readonly heard = new Channel<{ path: string; advertisement: Advertisement }>();
  readonly #daemon: BluezDaemon;
  readonly #devices = new Map<string, Sighting>();

  /** To be made before the daemon loads, so that it learns which data is old. */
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
    const sighting = this.#devices.get(path);
    const { RSSI, ManufacturerData, ServiceData } = values;
    if (!sighting || (RSSI === undefined && !ManufacturerData && !ServiceData)) return;
    const manufacturerData = ManufacturerData
      ? sighting.manufacturerData.update(ManufacturerData).map(withCompany)
      : [];
    const serviceData = new Map(ServiceData ? sighting.serviceData.update(ServiceData) : []);
    if (this.#daemon.loaded) this.announce(path, { manufacturerData, serviceData });
  }
}
