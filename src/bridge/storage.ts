import { randomBytes } from 'node:crypto';
import { networkInterfaces } from 'node:os';
import type { Document, Operations } from '../operations/operations.ts';

export interface AdoptedBeacon {
  readonly name: string;
  readonly type: string;
  /** The unit of every leaf that it has sent, so that its entities do not come and go with its frames. */
  readonly leaves: Readonly<Record<string, string | null>>;
}

/** What the bridge keeps across restarts. */
export interface BridgeStorage {
  /** For a file without a host name. Kept, since a container's network address changes. */
  readonly defaultName: string;
  /** Keeps two bridges of one name from throwing each other off the broker. */
  readonly clientSuffix: string;
  /** The `Connected` topics that may still say `true` because of us. */
  readonly held: Document<readonly string[]>;
  /** By address. */
  readonly beacons: Document<Readonly<Record<string, AdoptedBeacon>>>;
  /** The keys of the entities that the broker has been told of, by discovery topic. */
  readonly announced: Document<Readonly<Record<string, readonly string[]>>>;
  /** A config that came over MQTT. It holds for as long as the file is the one that it replaced. */
  readonly update: Document<{ readonly replaces: string; readonly base64: string } | null>;
}

function newIdentity(): Pick<BridgeStorage, 'defaultName' | 'clientSuffix'> {
  const clientSuffix = randomBytes(3).toString('hex');
  const cards = Object.values(networkInterfaces()).flat();
  const digits = cards.find((card) => card && !card.internal && /[1-9a-f]/.test(card.mac))?.mac.replaceAll(':', '');
  return { defaultName: `BLE2MQTT-${(digits ?? clientSuffix).slice(-4).toUpperCase()}`, clientSuffix };
}

export function openStorage(operations: Operations): BridgeStorage {
  const stored = operations.document<ReturnType<typeof newIdentity>>('bridge.identity');
  const identity = stored.get() ?? newIdentity();
  if (!stored.get()) stored.set(identity);
  return {
    ...identity,
    held: operations.document('bridge.held'),
    beacons: operations.document('bridge.beacons'),
    announced: operations.document('bridge.announced'),
    update: operations.document('bridge.update'),
  };
}
