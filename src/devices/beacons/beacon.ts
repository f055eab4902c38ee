import { createDecipheriv } from 'node:crypto';
import type { Advertisement } from '../../radio/radio.ts';
import type { BindKeys } from '../family.ts';

/** The last part of a topic, and its payload. */
export type Leaf = readonly [name: string, payload: string];

/** What one frame of a broadcaster says. */
export interface BeaconFrame {
  /** In the order of publishing. */
  readonly leaves: readonly Leaf[];
  /** The readings are encrypted, and no key opened them. Absent where the frame says nothing about the key. */
  readonly locked?: boolean;
  /** The same in every repeat of one event. */
  readonly packetId?: number | undefined;
  /** Authenticated, and grows with every new frame. */
  readonly counter?: number | undefined;
  /** The unit of each leaf whose name alone does not tell it. */
  readonly units?: Readonly<Record<string, string>>;
}

export interface BeaconFormat {
  /** As `pitwatch decode` prints it. */
  readonly id: string;
  /** The payload of the `Type` topic. */
  readonly type: string;
  /** Never throws. */
  read(advertisement: Advertisement, keys: BindKeys): BeaconFrame | null;
}

export const addressText = (bytes: Buffer): string => bytes.toString('hex').replace(/..(?=.)/g, '$&:');

export const reversed = (bytes: Buffer): Buffer => Buffer.from(bytes).reverse();

export const manufacturerEntry = (
  { manufacturerData }: Advertisement,
  startHex: string,
  fits: (length: number) => boolean,
): Buffer | undefined =>
  manufacturerData.find((entry) => fits(entry.length) && entry.toString('hex', 0, startHex.length / 2) === startHex);

/** Without the floating-point dust of a scale factor. */
export const plainNumber = (value: number): string => String(Number(value.toFixed(6)));

export interface Sealed {
  readonly nonce: Buffer;
  readonly ciphertext: Buffer;
  readonly tag: Buffer;
  readonly associated?: Buffer;
}

/** AES-128-CCM. `null` without a key, and for a key that does not fit. */
export function decrypt(key: Buffer | undefined, { nonce, ciphertext, tag, associated }: Sealed): Buffer | null {
  if (!key) return null;
  try {
    const decipher = createDecipheriv('aes-128-ccm', key, nonce, { authTagLength: 4 }).setAuthTag(tag);
    if (associated) decipher.setAAD(associated, { plaintextLength: ciphertext.length });
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]);
  } catch {
    return null;
  }
}
