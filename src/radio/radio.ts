import type { Source } from '../common/channel.ts';
import { Failure } from '../common/errors.ts';
import type { HealthSource } from '../common/health.ts';
import type { Message } from '../locales/message.ts';
import { msg } from '../locales/message.ts';

/** Addresses are upper case with colons. UUIDs are the full 128 bits, lower case with dashes. */
export interface Advertisement {
  readonly address: string;
  readonly name: string | null;
  readonly rssi: number | null;
  readonly serviceUuids: readonly string[];
  /**
   * The entries of this packet, each with its two company bytes in front. Some thermometers put readings in those
   * bytes, so a back end must never repeat an entry that its stack merely remembers from an earlier packet.
   */
  readonly manufacturerData: readonly Buffer[];
  readonly serviceData: ReadonlyMap<string, Buffer>;
}

export type Property = 'read' | 'write' | 'writeWithoutResponse' | 'notify' | 'indicate';

export interface Characteristic {
  readonly service: string;
  /** How many services with the same UUID come before its own. Absent where the back end cannot tell. */
  readonly serviceRepeat?: number;
  readonly uuid: string;
  readonly properties: readonly Property[];
}

/** A write asks for a response wherever the characteristic offers one. */
export const writesWithResponse = ({ properties }: Characteristic): boolean =>
  properties.includes('write') || !properties.includes('writeWithoutResponse');

export const canNotify = ({ properties }: Characteristic): boolean =>
  properties.includes('notify') || properties.includes('indicate');

/** A connection whose services are already discovered. Its calls have no time limit: the caller sets one. */
export interface Link {
  /** In handle order. Pass these very objects to the calls below, since a UUID can occur twice. */
  readonly characteristics: readonly Characteristic[];
  /** Aborts, with a `RadioError` as its reason, when the link ends for any cause. Pending calls then reject. */
  readonly closed: AbortSignal;
  /** Pairs unless there is a bond. A back end that can only encrypt on demand does nothing here. */
  bond(passkey?: number): Promise<void>;
  read(characteristic: Characteristic): Promise<Buffer>;
  write(characteristic: Characteristic, value: Buffer): Promise<void>;
  /** Lasts as long as the link. */
  subscribe(characteristic: Characteristic, listener: (value: Buffer) => void): Promise<void>;
  /** Never rejects. */
  disconnect(): Promise<void>;
}

/** A way to hear and reach Bluetooth devices. Once started it scans, and recovers by itself, until it is stopped. */
export interface Radio {
  readonly name: string;
  /** False for a back end that only listens. */
  readonly canConnect: boolean;
  readonly health: HealthSource;
  /** A device that a killed process left connected does not advertise, so it is announced here too. */
  readonly advertisements: Source<Advertisement>;
  /** Returns at once and never throws: trouble shows in `health`. */
  start(): void;
  /** Takes over a link that is already up. Aborting gives the attempt up and leaves no link behind. */
  connect(address: string, signal: AbortSignal): Promise<Link>;
  /** Drops the stored bond, and any link with it, so that the next connection pairs afresh. */
  forgetBond(address: string): Promise<void>;
  /** Ends this radio's links and its scan. */
  stop(): Promise<void>;
}

export type RadioErrorCode =
  /** No adapter, or no stack to talk to. */
  | 'unavailable'
  /** The device is not in range, or not advertising. */
  | 'not_found'
  | 'disconnected'
  /** The device wants an encrypted link (ATT 0x05, 0x0c, 0x0f), or pairing failed. */
  | 'not_bonded'
  /** The device answered with ATT 0x0e, "unlikely error". The link is healthy. */
  | 'unlikely'
  | 'failed';

export class RadioError extends Failure {
  readonly code: RadioErrorCode;

  /** A string is quoted untranslated. It is for emulators, which speak English only. */
  constructor(code: RadioErrorCode, text: Message | string) {
    super(typeof text === 'string' ? msg('error.verbatim', { detail: text }) : text);
    this.code = code;
  }
}

export const isRadioError = (error: unknown, code: RadioErrorCode): boolean =>
  error instanceof RadioError && error.code === code;
