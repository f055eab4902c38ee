import { type Clock, MINUTE, SECOND } from '../../common/clock.ts';
import type { DeviceView } from '../../fleet/types.ts';
import type { Operations } from '../../operations/operations.ts';

/** A thermometer that has not been heard for this long is switched off, and not waiting. */
const HEARD_MS = 30 * SECOND;
/** Outside a cook a thermometer loses its priority after this: free connections have not helped it. */
const MAX_WAIT_MS = 2 * MINUTE;

interface Wait {
  readonly since: number;
  readonly heardAt: number;
  readonly failedAt: number;
}

/** Tells when a thermometer needs the radio, which has only so many connections and makes one at a time. */
export class ConnectionPriority {
  readonly #operations: Operations;
  readonly #clock: Clock;
  readonly #waits = new Map<string, Wait>();
  readonly #connecting = new Set<string>();

  constructor(operations: Operations, clock: Clock) {
    this.#operations = operations;
    this.#clock = clock;
  }

  /** While this holds, the bridge makes no connection. */
  get reserved(): boolean {
    return this.#connecting.size > 0 || [...this.#waits].some(([address, wait]) => this.#counts(address, wait));
  }

  /** Call it for each advertisement. True, once for each of its failures, if a thermometer could not get a link. */
  needsRoom(address: string): boolean {
    const device = this.#operations.devices.find(address);
    const isTrying = device?.state === 'connecting' || device?.state === 'backoff';
    if (!device || !isTrying) return false;
    const now = this.#clock.elapsed();
    const before = this.#waits.get(address);
    const earlier = before && now - before.heardAt <= HEARD_MS ? before : undefined;
    const failedAt = device.error?.step === 'connect' ? device.error.at : 0;
    const wait = { since: earlier?.since ?? now, heardAt: now, failedAt };
    this.#waits.set(address, wait);
    // A failure from before it was heard says only that it was away.
    return earlier !== undefined && failedAt > earlier.failedAt && this.#counts(address, wait);
  }

  /** True if a thermometer in range has just begun to connect. One that is away tries too, and does not count. */
  stateChanged({ address, state, rssi }: DeviceView): boolean {
    const begins = state === 'connecting' && rssi !== null;
    if (begins) this.#connecting.add(address);
    else this.#connecting.delete(address);
    if (state === 'authenticating' || state === 'polling') this.#waits.delete(address);
    return begins;
  }

  removed({ address }: DeviceView): void {
    this.#connecting.delete(address);
    this.#waits.delete(address);
  }

  #counts(address: string, { since, heardAt }: Wait): boolean {
    const now = this.#clock.elapsed();
    return now - heardAt <= HEARD_MS && (now - since <= MAX_WAIT_MS || this.#operations.cook.has(address));
  }
}
