import { Failure } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import { type Characteristics, keyOf } from './characteristics.ts';
import type { Endpoint } from './endpoints.ts';
import type { Session } from './session.ts';

/** A characteristic that has cost this many links in a row is left out of the next, so that the others work. */
const MAX_FAILURES = 3;

/** What is done on each new link to one device: pairing, the first reads and the subscriptions. */
export class LinkSetup {
  /** BlueZ answers a refusal by pairing without the passkey, which ends the link or gives too weak a bond. */
  pairsFirst: boolean;
  readonly #characteristics: Characteristics;
  readonly #hasPasskey: () => boolean;
  #suspect = { key: '', failures: 0 };

  constructor(characteristics: Characteristics, pairsFirst: boolean, hasPasskey: () => boolean) {
    this.#characteristics = characteristics;
    this.#hasPasskey = hasPasskey;
    this.pairsFirst = pairsFirst;
  }

  /** Throws only when the link has ended. */
  async run(session: Session, readsAll: boolean): Promise<void> {
    const { pairsFirst } = this;
    // If that fails the next link does without, since the device may have no pairing at all.
    this.pairsFirst = false;
    if (pairsFirst) await session.pair().catch((error) => session.ended.aborted && Promise.reject(error));
    for (const endpoint of session.endpoints) {
      const isSuspect = this.#suspect.key === keyOf(endpoint);
      if (isSuspect && this.#suspect.failures >= MAX_FAILURES) {
        this.#characteristics.noteFailure(endpoint, new Failure(msg('bridge.error.skipped')));
      } else await this.#use(endpoint, session, readsAll);
      if (isSuspect) this.#suspect.failures = 0;
    }
  }

  async #use(endpoint: Endpoint, session: Session, reads: boolean): Promise<void> {
    const publish = (value: Buffer): void => this.#characteristics.publish(endpoint, value);
    const failed = (error: unknown): void => {
      this.#characteristics.noteFailure(endpoint, error);
      if (!session.ended.aborted) return;
      const key = keyOf(endpoint);
      this.#suspect = { key, failures: this.#suspect.key === key ? this.#suspect.failures + 1 : 1 };
      this.pairsFirst = this.#hasPasskey();
      throw error;
    };
    if (endpoint.getTopic && reads) await session.read(endpoint).then(publish, failed);
    if (!endpoint.notifies) return;
    const subscribed = (): void => void (endpoint.getTopic || this.#characteristics.noteSuccess(endpoint));
    await session.subscribe(endpoint, publish).then(subscribed, failed);
  }
}
