import { once } from 'node:events';
import { createServer } from 'node:net';
import messages from '@2colors/esphome-native-api/lib/utils/messages.js';
import { onTestFinished } from 'vitest';
import { Channel } from '../../../src/common/channel.ts';
import { systemClock } from '../../../src/common/clock.ts';
import { VirtualRadio } from '../../../src/radio/virtual.ts';
import { attributesOf, packetOf, serviceResponses } from './encoding.ts';
import { noiseFraming, plainFraming } from './framing.ts';

const { pb, id_to_type: TYPES, type_to_id: IDS } = messages;

export const KEY = Buffer.alloc(32, 'a proxy in the garden').toString('base64');
const NAME = 'garden';
const ATT_CODES = { not_bonded: 0x05, unlikely: 0x0e, failed: 0x03, disconnected: -1 };
const NO_ANSWER = 0x85;
const SLOTS = 3;

const numberOf = (address) => Number.parseInt(address.replaceAll(':', ''), 16);
const textOf = (address) => address.toString(16).padStart(12, '0').match(/../g).join(':').toUpperCase();
/** Here an address is random if its two top bits are set. */
const typeOf = (address) => (address >= 0xc00000000000 ? 1 : 0);

/** Starts a proxy on loopback for the length of the test. */
export async function startProxy(options = {}) {
  const proxy = Object.assign(new StandInProxy(), options);
  await proxy.listen();
  onTestFinished(() => proxy.close());
  return proxy;
}

/** An ESPHome Bluetooth proxy whose air is a virtual radio. It behaves as the firmware's source says. */
class StandInProxy {
  port = 0;
  key = KEY;
  apiMinor = 14;
  features = 0x7f;
  /** ESPHome before 2026.7 stays with its first subscriber. */
  newestWins = true;
  /** Nothing is answered, as when its Wi-Fi is gone. */
  frozen = false;
  powered = true;
  activeScan = false;
  /** The type of every message it has taken in. */
  received = [];
  subscriptions = new Channel();
  radio = new VirtualRadio(systemClock);
  air = {
    add: (device, options) => this.radio.add(device, { intervalMs: 20, ...options }),
    remove: (address) => this.radio.remove(address),
  };
  #server = createServer((socket) => (this.powered ? this.#accept(socket) : socket.destroy()));
  #clients = new Set();
  #subscriber = null;
  #links = new Map();

  constructor() {
    this.radio.start();
    this.radio.advertisements.listen((advertisement) => {
      const address = numberOf(advertisement.address);
      const raw = [address, advertisement.rssi, typeOf(address), packetOf(advertisement)];
      this.tell('BluetoothLERawAdvertisementsResponse', [raw]);
    });
  }

  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.port = this.#server.address().port;
  }

  /** It keeps its port meanwhile, which another test could otherwise be given. */
  powerOff() {
    this.powered = false;
    for (const { socket } of this.#clients) socket.destroy();
  }

  async close() {
    this.powerOff();
    await this.radio.stop();
    await new Promise((resolve) => this.#server.close(resolve));
  }

  /** Only the subscriber hears of Bluetooth, whoever asked. */
  tell(type, ...fields) {
    this.#subscriber?.send(type, ...fields);
  }

  tellAll(type) {
    for (const client of this.#clients) if (client.loggedIn) client.send(type);
  }

  tellBytes(id, bytes) {
    this.#subscriber?.sendBytes(id, bytes);
  }

  #accept(socket) {
    const receive = (id, bytes) => {
      this.received.push(TYPES[id]);
      if (!this.frozen && TYPES[id]) this.#obey(client, TYPES[id], pb[TYPES[id]].deserializeBinary(bytes).toObject());
    };
    const write = this.key ? noiseFraming(socket, receive, this.key, NAME) : plainFraming(socket, receive);
    const client = {
      socket,
      sendBytes: (id, bytes) => this.frozen || !socket.writable || write(Number(id), bytes),
      send: (type, ...fields) => client.sendBytes(IDS[type], new pb[type](fields).serializeBinary()),
    };
    this.#clients.add(client);
    socket.setNoDelay();
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.#clients.delete(client);
      if (this.#subscriber !== client) return;
      this.#subscriber = null;
      for (const { link } of this.#links.values()) void link.disconnect();
    });
  }

  #obey(client, type, request) {
    if (type === 'HelloRequest') {
      client.shortUuids = Math.min(request.apiVersionMinor, this.apiMinor) >= 12;
      client.loggedIn = this.apiMinor >= 12;
      client.send('HelloResponse', 1, this.apiMinor, 'stand-in', NAME);
    } else if (type === 'AuthenticationRequest') {
      if (!client.loggedIn) client.send('AuthenticationResponse', false);
      client.loggedIn = true;
    } else if (!client.loggedIn) {
      client.socket.destroy();
    } else if (type === 'DeviceInfoRequest') {
      const info = new pb.DeviceInfoResponse([false, NAME, '24:0A:C4:00:00:01']);
      client.sendBytes(IDS.DeviceInfoResponse, info.setBluetoothProxyFeatureFlags(this.features).serializeBinary());
    } else if (type === 'PingRequest') {
      client.send('PingResponse');
    } else if (type === 'DisconnectRequest') {
      client.send('DisconnectResponse');
      client.socket.end();
    } else if (type === 'SubscribeBluetoothLEAdvertisementsRequest') {
      if (request.flags === 1 && (this.newestWins || !this.#subscriber)) this.#subscriber = client;
    } else if (type === 'BluetoothScannerSetModeRequest') {
      this.activeScan = request.mode === 1;
    } else if (type === 'BluetoothDeviceRequest') {
      void this.#deviceRequest(request);
    } else if (type.startsWith('BluetoothGATT')) {
      this.#gattRequest(client, type, request).catch(({ code }) =>
        this.tell('BluetoothGATTErrorResponse', request.address, request.handle, ATT_CODES[code]),
      );
    }
  }

  async #deviceRequest({ address, requestType, hasAddressType, addressType }) {
    const { link } = this.#links.get(address) ?? {};
    const tellState = (connected, error = 0) => {
      this.tell('BluetoothDeviceConnectionResponse', address, connected, connected ? 23 : 0, error);
      this.tell('BluetoothConnectionsFreeResponse', SLOTS - this.#links.size, SLOTS);
    };
    switch (Object.keys(pb.BluetoothDeviceRequestType)[requestType].replace(/.*_TYPE_/, '')) {
      case 'CONNECT_V3_WITHOUT_CACHE': {
        if (link || this.#links.size === SLOTS) return tellState(Boolean(link));
        if (!hasAddressType || addressType !== typeOf(address)) return tellState(false, NO_ANSWER);
        const made = await this.radio.connect(textOf(address), new AbortController().signal).catch(() => null);
        if (!made) return tellState(false, NO_ANSWER);
        this.#links.set(address, { link: made, attributes: attributesOf(made.characteristics), watched: new Set() });
        made.closed.addEventListener('abort', () => {
          this.#links.delete(address);
          tellState(false, 0x13);
        });
        return tellState(true);
      }
      case 'DISCONNECT':
        return link ? link.disconnect() : tellState(false);
      case 'PAIR':
        return link?.bond().then(
          () => this.tell('BluetoothDevicePairingResponse', address, true),
          () => this.tell('BluetoothDevicePairingResponse', address, false, 0x66),
        );
      case 'UNPAIR':
        await this.radio.forgetBond(textOf(address));
        return this.tell('BluetoothDeviceUnpairingResponse', address, true);
    }
  }

  async #gattRequest(client, type, { address, handle, data, response }) {
    if (!this.#links.has(address)) throw { code: 'disconnected' };
    const { link, attributes, watched } = this.#links.get(address);
    const at = (wanted) => attributes.find((attribute) => attribute.handle === wanted).characteristic;
    const tell = (answer, ...rest) => this.tell(`BluetoothGATT${answer}Response`, address, ...rest);
    switch (type) {
      case 'BluetoothGATTGetServicesRequest':
        for (const bytes of serviceResponses(address, attributes, client.shortUuids)) {
          this.tellBytes(IDS.BluetoothGATTGetServicesResponse, bytes);
        }
        return tell('GetServicesDone');
      case 'BluetoothGATTReadRequest':
        return tell('Read', handle, Uint8Array.from(await link.read(at(handle))));
      case 'BluetoothGATTWriteRequest':
        if (!at(handle).properties.includes(response ? 'write' : 'writeWithoutResponse')) throw { code: 'failed' };
        await link.write(at(handle), Buffer.from(data, 'base64'));
        return response && tell('Write', handle);
      case 'BluetoothGATTNotifyRequest':
        watched.add(handle);
        return tell('Notify', handle);
      // Values flow only once the proxy watches the handle and the client has also told the device.
      case 'BluetoothGATTWriteDescriptorRequest': {
        const owner = handle - 1;
        const kind = [null, 'notify', 'indicate'][Buffer.from(data, 'base64').readUInt16LE()];
        if (!at(owner).properties.includes(kind)) throw { code: 'failed' };
        await link.subscribe(
          at(owner),
          (value) => watched.has(owner) && tell('NotifyData', owner, Uint8Array.from(value)),
        );
        this.subscriptions.emit();
        return tell('Write', handle);
      }
    }
  }
}
