import { type Clock, SECOND } from '../../common/clock.ts';
import { withTimeLimit } from '../../common/waiting.ts';
import { type Message, msg } from '../../locales/message.ts';
import { attError } from '../att.ts';
import { type Characteristic, type Link, type Property, RadioError, writesWithResponse } from '../radio.ts';
import { SerialQueue } from '../serial-queue.ts';
import { fullUuid } from '../uuid.ts';
import { type Attribute, DEVICE_REQUEST, type Incoming, type IncomingType, type Service } from './messages.ts';
import type { ProxySocket } from './proxy-socket.ts';

const PROPERTY_BITS: [Property, number][] = [
  ['read', 0x02],
  ['write', 0x08],
  ['writeWithoutResponse', 0x04],
  ['notify', 0x10],
  ['indicate', 0x20],
];
const CLIENT_CONFIGURATION = fullUuid('2902');
const NOT_CONNECTED = -1;
/** What an ESP32 reports of a device that does not answer: a timeout, a failure to establish, and its catch-all. */
const NO_ANSWER = [0x08, 0x3e, 0x85];
const DISCONNECT_LIMIT_MS = 5 * SECOND;

interface ProxyCharacteristic extends Characteristic {
  readonly handle: number;
  readonly configurationHandle: number | undefined;
}

/** One device's connection through a proxy. */
export class ProxyLink implements Link {
  readonly characteristics: ProxyCharacteristic[] = [];
  readonly #ending = new AbortController();
  readonly closed = this.#ending.signal;
  readonly #socket: ProxySocket;
  readonly #clock: Clock;
  readonly #address: number;
  readonly #canPair: boolean;
  readonly #queue = new SerialQueue();
  readonly #listeners = new Map<number, (value: Buffer) => void>();
  #wasUp = false;
  #hungUp: Promise<unknown> = Promise.resolve();

  constructor(socket: ProxySocket, clock: Clock, address: number, canPair: boolean) {
    this.#socket = socket;
    this.#clock = clock;
    this.#address = address;
    this.#canPair = canPair;
    const loseProxy = (): void => this.#end(msg('radio.error.proxyLost'));
    const stopListening = socket.incoming.listen((message) => this.#isMine(message) && this.#receive(message));
    socket.closed.addEventListener('abort', loseProxy);
    this.closed.addEventListener('abort', () => {
      stopListening();
      socket.closed.removeEventListener('abort', loseProxy);
    });
  }

  async open(addressType: number): Promise<void> {
    this.#socket.send('BluetoothDeviceRequest', this.#address, DEVICE_REQUEST.connectAndDiscover, true, addressType);
    await this.#answer('BluetoothDeviceConnectionResponse');
    this.closed.throwIfAborted();
    this.#socket.send('BluetoothGATTGetServicesRequest', this.#address);
    await this.#answer('BluetoothGATTGetServicesDoneResponse');
    this.characteristics.sort((a, b) => a.handle - b.handle);
  }

  bond(passkey?: number): Promise<void> {
    return this.#enqueue(async () => {
      if (passkey !== undefined) throw new RadioError('not_bonded', msg('radio.error.proxyNoPasskey'));
      if (!this.#canPair) return;
      this.#socket.send('BluetoothDeviceRequest', this.#address, DEVICE_REQUEST.pair);
      const { paired, error } = await this.#answer('BluetoothDevicePairingResponse');
      if (!paired) throw new RadioError('not_bonded', msg('radio.error.proxyPairingFailed', { code: error }));
    });
  }

  read({ handle }: ProxyCharacteristic): Promise<Buffer> {
    return this.#enqueue(async () => {
      this.#socket.send('BluetoothGATTReadRequest', this.#address, handle);
      return Buffer.from((await this.#answer('BluetoothGATTReadResponse', handle)).data, 'base64');
    });
  }

  write(characteristic: ProxyCharacteristic, value: Buffer): Promise<void> {
    const { handle } = characteristic;
    const withResponse = writesWithResponse(characteristic);
    return this.#enqueue(async () => {
      this.#socket.send('BluetoothGATTWriteRequest', this.#address, handle, withResponse, Uint8Array.from(value));
      if (withResponse) await this.#answer('BluetoothGATTWriteResponse', handle);
    });
  }

  subscribe(characteristic: ProxyCharacteristic, listener: (value: Buffer) => void): Promise<void> {
    const { handle, configurationHandle, properties } = characteristic;
    return this.#enqueue(async () => {
      this.#listeners.set(handle, listener);
      this.#socket.send('BluetoothGATTNotifyRequest', this.#address, handle, true);
      await this.#answer('BluetoothGATTNotifyResponse', handle);
      // That only makes the proxy listen. Telling the device is left to us.
      if (configurationHandle === undefined) return;
      const wanted = Uint8Array.of(properties.includes('notify') ? 1 : 2, 0);
      this.#socket.send('BluetoothGATTWriteDescriptorRequest', this.#address, configurationHandle, wanted);
      await this.#answer('BluetoothGATTWriteResponse', configurationHandle);
    });
  }

  async disconnect(): Promise<void> {
    if (!this.closed.aborted) {
      const hangUp = (signal: AbortSignal): Promise<void> => this.#hangUp(signal);
      this.#hungUp = withTimeLimit(this.#clock, DISCONNECT_LIMIT_MS, hangUp, this.#socket.closed).catch(() => {});
      this.#end(msg('radio.error.linkClosed'));
    }
    await this.#hungUp;
  }

  /** Waits for the confirmation, since the proxy ignores a connect to a device that it is still disconnecting. */
  async #hangUp(signal: AbortSignal): Promise<void> {
    const isGone = (message: Incoming): boolean =>
      message.type === 'BluetoothDeviceConnectionResponse' && this.#isMine(message) && !message.connected;
    this.#socket.send('BluetoothDeviceRequest', this.#address, DEVICE_REQUEST.disconnect);
    await this.#socket.next(isGone, signal);
    // If the link dropped just then, the confirmation comes twice, and the second must not end the next attempt.
    this.#socket.send('PingRequest');
    await this.#socket.next(({ type }) => type === 'PingResponse', signal);
  }

  #isMine(message: Incoming): boolean {
    return 'address' in message && message.address === this.#address;
  }

  #receive(message: Incoming): void {
    if (message.type === 'BluetoothGATTNotifyDataResponse') {
      this.#listeners.get(message.handle)?.(Buffer.from(message.data, 'base64'));
    } else if (message.type === 'BluetoothGATTGetServicesResponse') {
      for (const service of message.servicesList) {
        const earlier = this.characteristics.findLast((each) => each.service === uuidOf(service));
        this.characteristics.push(...characteristicsOf(service, (earlier?.serviceRepeat ?? -1) + 1));
      }
    } else if (message.type === 'BluetoothGATTErrorResponse' && message.error === NOT_CONNECTED) {
      void this.disconnect();
    } else if (message.type === 'BluetoothDeviceConnectionResponse') {
      if (message.connected) this.#wasUp = true;
      else if (this.#wasUp) this.#end(msg('radio.error.linkLost'));
      else this.#ending.abort(connectError(message.error));
    }
  }

  /** The proxy's answer to the request just sent. */
  async #answer<Type extends IncomingType>(type: Type, handle?: number): Promise<Incoming<Type>> {
    const answers = (message: Incoming): boolean =>
      this.#isMine(message) &&
      (message.type === type || message.type === 'BluetoothGATTErrorResponse') &&
      (!('handle' in message) || message.handle === (handle ?? 0));
    const message = await this.#socket.next(answers, this.closed);
    if (message.type === 'BluetoothGATTErrorResponse') throw this.closed.reason ?? attError(message.error);
    return message as Incoming<Type>;
  }

  #enqueue<T>(call: () => Promise<T>): Promise<T> {
    return this.#queue.run(() => (this.closed.aborted ? Promise.reject(this.closed.reason) : call()));
  }

  #end(cause: Message): void {
    this.#ending.abort(new RadioError('disconnected', cause));
  }
}

function connectError(code: number): RadioError {
  if (NO_ANSWER.includes(code)) return new RadioError('not_found', msg('radio.error.proxyUnanswered'));
  return new RadioError(
    'failed',
    code ? msg('radio.error.proxyConnectFailed', { code }) : msg('radio.error.proxyFull'),
  );
}

function uuidOf({ uuidList: [high = 0, low = 0], shortUuid }: Attribute): string {
  const digits = ((BigInt(high) << 64n) | BigInt(low)).toString(16).padStart(32, '0');
  return fullUuid(shortUuid ? shortUuid.toString(16) : digits);
}

function characteristicsOf(service: Service, serviceRepeat: number): ProxyCharacteristic[] {
  return service.characteristicsList.map((found) => ({
    service: uuidOf(service),
    serviceRepeat,
    uuid: uuidOf(found),
    properties: PROPERTY_BITS.filter(([, bit]) => found.properties & bit).map(([property]) => property),
    handle: found.handle,
    configurationHandle: found.descriptorsList.find((each) => uuidOf(each) === CLIENT_CONFIGURATION)?.handle,
  }));
}
