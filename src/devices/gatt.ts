import type { Clock } from '../common/clock.ts';
import type { Log } from '../common/log.ts';
import { waitAtMost } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import { type Characteristic, canNotify, isRadioError, type Link, RadioError } from '../radio/radio.ts';
import { SerialQueue } from '../radio/serial-queue.ts';

export interface GattOptions {
  readonly address: string;
  readonly clock: Clock;
  readonly log: Log;
  /** The time limit of each call. */
  readonly callMs: number;
}

/** A link as drivers want it: characteristics by UUID, one call at a time, and a time limit on each. */
export class Gatt {
  readonly #link: Link;
  readonly #options: GattOptions;
  readonly #queue = new SerialQueue();

  constructor(link: Link, options: GattOptions) {
    this.#link = link;
    this.#options = options;
  }

  get closed(): AbortSignal {
    return this.#link.closed;
  }

  has(uuid: string): boolean {
    return this.#link.characteristics.some((characteristic) => characteristic.uuid === uuid);
  }

  hasService(uuid: string): boolean {
    return this.#link.characteristics.some(({ service }) => service === uuid);
  }

  read(uuid: string): Promise<Buffer> {
    return this.#enqueue(() => this.#link.read(this.#find(uuid)));
  }

  /** For a value that must not cost the temperatures: `null` if the device lacks it or refuses it. */
  readOptional(uuid: string): Promise<Buffer | null> {
    return this.read(uuid).catch(ignoreRefusal);
  }

  write(uuid: string, value: Buffer): Promise<void> {
    return this.#enqueue(() => this.#link.write(this.#find(uuid), value));
  }

  /** A listener that throws must not take the radio down with it. */
  subscribe(uuid: string, listener: (value: Buffer) => void): Promise<void> {
    const { address, log } = this.#options;
    const guarded = (value: Buffer): void => {
      try {
        listener(value);
      } catch (err) {
        log.error({ err }, `${address}: could not read ${value.toString('hex')}`);
      }
    };
    return this.#enqueue(() => this.#link.subscribe(this.#find(uuid), guarded));
  }

  /** For a value that is also polled, which covers a characteristic that will not notify. */
  async subscribeOptional(uuid: string, listener: (value: Buffer) => void): Promise<void> {
    if (this.has(uuid) && canNotify(this.#find(uuid))) await this.subscribe(uuid, listener).catch(ignoreRefusal);
  }

  #find(uuid: string): Characteristic {
    const found = this.#link.characteristics.find((characteristic) => characteristic.uuid === uuid);
    if (!found) throw new RadioError('failed', msg('radio.error.noCharacteristic', { uuid }));
    return found;
  }

  #enqueue<T>(call: () => Promise<T>): Promise<T> {
    return this.#queue.run(() => waitAtMost(this.#options.clock, this.#options.callMs, call, this.closed));
  }
}

function ignoreRefusal(error: unknown): null {
  if (isRadioError(error, 'unlikely') || isRadioError(error, 'failed')) return null;
  throw error;
}
