import { type Cancel, every, MINUTE, SECOND } from '../common/clock.ts';
import { Refusal, textOf } from '../common/errors.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import type { BridgeDevice, CharacteristicRef } from '../operations/bridge.ts';
import type { Advertisement, Radio } from '../radio/radio.ts';
import { Adoptions } from './broadcasters/adoptions.ts';
import { Broadcasts, leafTopic } from './broadcasters/broadcasts.ts';
import { addressPattern } from './config/patterns.ts';
import type { BridgeContext } from './context.ts';
import { Dialer } from './gatt/dialer.ts';
import { Ownership } from './gatt/ownership.ts';
import { Peer, type PeerContext } from './gatt/peer.ts';
import { SeenDevice, SeenDevices } from './seen-devices.ts';

/** Every device that the bridge hears: decides what becomes of each, and carries out the panel's commands. */
export class BridgeDevices {
  readonly adoptions: Adoptions;
  readonly #context: PeerContext;
  readonly #radios: readonly Radio[];
  readonly #broadcasts: Broadcasts;
  readonly #seen: SeenDevices;
  readonly #subscriptions: Cancel[];

  constructor(context: BridgeContext, radios: readonly Radio[]) {
    const { clock, config, operations } = context;
    this.#context = { ...context, dialer: new Dialer(context), ownership: new Ownership(context) };
    this.#radios = radios;
    this.#broadcasts = new Broadcasts(context);
    this.adoptions = new Adoptions(context);
    this.#seen = new SeenDevices({
      create: (address) => this.#create(address),
      isKept: ({ peer, address }) =>
        Boolean(peer?.named || peer?.radio || peer?.state === 'connecting') || this.adoptions.has(address),
      dropped: ({ peer }) => void peer?.stop(),
    });
    const named = config.devices.whitelist?.filter((pattern) => !pattern.includes('?')) ?? [];
    for (const address of [...named, ...this.adoptions.addresses]) this.#seen.touch(address.toUpperCase());
    this.#subscriptions = [
      ...radios.map((radio) => radio.advertisements.listen((advertisement) => this.#hear(advertisement, radio))),
      operations.events.deviceChanges.listen(({ address }) => this.#leaveIfThermometer(this.#seen.find(address))),
      every(clock, MINUTE, () => this.#seen.dropExpired()),
    ];
  }

  brokerFound(): void {
    this.#context.ownership.brokerFound();
    this.adoptions.announce();
  }

  /** Disconnects every device, so that a bridge that still has a broker can take it. */
  async brokerLost(): Promise<void> {
    const ended = this.#seen.all().map(({ peer }) => peer?.stop());
    this.#context.ownership.stop();
    await Promise.all(ended);
  }

  stop(): Promise<void> {
    for (const cancel of this.#subscriptions) cancel();
    this.adoptions.stop();
    this.#context.dialer.stop();
    return this.brokerLost();
  }

  views(): BridgeDevice[] {
    return this.#seen
      .all()
      .sort((a, b) => (a.address < b.address ? -1 : 1))
      .map((device) => this.#view(device));
  }

  view(address: string): BridgeDevice {
    return this.#view(this.#require(address));
  }

  async read(address: string, ref: CharacteristicRef): Promise<void> {
    const { characteristics } = this.#requirePeer(address);
    await characteristics.read(characteristics.find(ref, 'getTopic'));
  }

  async write(address: string, ref: CharacteristicRef, payload: string): Promise<void> {
    const { characteristics } = this.#requirePeer(address);
    await characteristics.write(characteristics.find(ref, 'setTopic'), payload);
  }

  async pair(address: string, passkey: number | undefined): Promise<void> {
    await this.#requirePeer(address).pair(passkey);
  }

  adopt(address: string): void {
    this.adoptions.adopt(this.#require(address));
  }

  async forget(written: string): Promise<void> {
    const { clock, settings } = this.#context;
    const device = this.#require(written);
    const { address } = device;
    // A bond that belongs to a thermometer, or to another program on this adapter, is not ours to drop.
    const ownsBond = device.peer !== null && !device.isThermometer();
    if (!ownsBond && !this.adoptions.has(address)) this.#requirePeer(address);
    this.adoptions.forget(address);
    if (!ownsBond) return;
    await device.peer?.stop();
    device.peer = new Peer(this.#context, device);
    for (const radio of this.#radios.filter(({ canConnect, health }) => canConnect && health.current.state === 'ok')) {
      await withTimeLimit(clock, settings.timeout * SECOND, () => radio.forgetBond(address)).catch((error) => {
        throw new Refusal('device_failed', msg('bridge.refusal.unpairFailed', { cause: textOf(error) }));
      });
    }
  }

  #create(address: string): SeenDevice {
    const { clock, config, operations } = this.#context;
    const device = new SeenDevice(address, clock, operations.devices);
    if (config.devices.allows(address)) device.peer = new Peer(this.#context, device);
    return device;
  }

  #hear(advertisement: Advertisement, radio: Radio): void {
    const { bridgeLog, dialer, ownership } = this.#context;
    const { address, rssi } = advertisement;
    try {
      const device = this.#seen.touch(address);
      device.hear(advertisement, radio);
      const { peer } = device;
      // With no RSSI this is not a packet, but an open link that another program holds or that we left behind.
      const connects = peer !== null && (rssi !== null || peer.named || ownership.wasHeld(address));
      if (device.packets === 1) {
        const plan = connects && !device.isThermometer() ? 'connecting' : 'not connecting';
        bridgeLog.detail(`Discovered BLE device: ${address.toLowerCase()} (RSSI: ${rssi ?? 0}), ${plan}`);
      }
      this.#broadcasts.hear(device, advertisement);
      this.adoptions.hear(device);
      this.#leaveIfThermometer(device);
      dialer.heardThermometer(address, radio);
      if (connects) dialer.request(peer);
    } catch (err) {
      bridgeLog.error(err, `${address}: the bridge could not handle an advertisement`);
    }
  }

  #leaveIfThermometer(device: SeenDevice | undefined): void {
    if (device?.peer && device.peer.state !== 'waiting' && device.isThermometer()) void device.peer.stop();
  }

  #require(written: string): SeenDevice {
    const device = this.#seen.find(addressPattern(written)?.toUpperCase() ?? written);
    if (!device) throw new Refusal('device_not_found', msg('bridge.refusal.notHeard', { address: written }));
    return device;
  }

  #requirePeer(address: string): Peer {
    const device = this.#require(address);
    if (device.isThermometer()) throw new Refusal('invalid_action', msg('bridge.refusal.thermometer'));
    if (!device.peer) throw new Refusal('invalid_action', msg('bridge.refusal.notListed', { address }));
    if (!this.#context.mqtt.online) throw new Refusal('unavailable', msg('bridge.refusal.noBroker'));
    return device.peer;
  }

  #view(device: SeenDevice): BridgeDevice {
    const { address, name, heardAt, peer, beacon, sightings } = device;
    const values = [...(beacon?.values ?? [])].map(([leaf, { payload, at }]) => ({
      name: leaf,
      topic: leafTopic(this.#context.name, address, leaf),
      payload,
      at,
    }));
    return {
      address,
      name,
      heardAt,
      rssi: sightings.signal(peer?.radio ?? null)?.rssi ?? null,
      state: device.isThermometer() ? 'thermometer' : (peer?.state ?? 'heard'),
      error: peer?.error ?? null,
      adopted: this.adoptions.has(address),
      beacon: beacon && { type: beacon.type, locked: beacon.locked, values },
      characteristics: peer?.characteristics.views() ?? [],
    };
  }
}
