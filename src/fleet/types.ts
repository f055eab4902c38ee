import type { Clock } from '../common/clock.ts';
import type { Log } from '../common/log.ts';
import type { Unit } from '../common/temperature.ts';
import type { BindKeys, Family } from '../devices/family.ts';
import type { Heating, Measurement } from '../devices/measurement.ts';
import type { Model } from '../devices/model.ts';
import type { Message } from '../locales/message.ts';
import type { Radio, RadioErrorCode } from '../radio/radio.ts';

export const DEVICE_STATES = [
  'discovered',
  'connecting',
  'authenticating',
  'polling',
  'disconnected',
  'backoff',
] as const;
export type DeviceState = (typeof DEVICE_STATES)[number];

export const ADOPTIONS = ['adopted', 'nearby', 'ignored'] as const;
export type Adoption = (typeof ADOPTIONS)[number];

export const QUANTITIES = ['battery', 'propane', 'humidity', 'dewPoint', 'pressure'] as const;
export type Quantity = (typeof QUANTITIES)[number];
export type Extra = Quantity | 'heating';

export interface ProbeValue {
  readonly index: number;
  /** Calibrated. `null` for an empty socket and for a lost one. */
  readonly celsius: number | null;
}

export interface Values extends Readonly<Record<Quantity, number | null>> {
  /** Every probe that the device has, in order. */
  readonly probes: readonly ProbeValue[];
  readonly heating: Heating | null;
  /** The device's own verdict, where it gives one. It overrules `battery`, which may be missing or mislead. */
  readonly batteryLow?: boolean;
}

/** Everything that one device says at one moment. */
export interface Reading extends Values {
  readonly address: string;
  readonly at: number;
  /** False for the one reading, all `null`, that tells that the device was lost. */
  readonly live: boolean;
}

export interface ProbeSettings {
  readonly index: number;
  readonly name: string | null;
  /** Added to every reading, in °C. */
  readonly offset: number;
}

/** What is stored about a device. */
export interface DeviceRecord {
  readonly address: string;
  readonly familyId: string;
  readonly modelId: string | null;
  readonly advertisedName: string | null;
  readonly customName: string | null;
  readonly adoption: Adoption;
  /** Until then the device is left to the vendor's phone app. */
  readonly releasedUntil: number | null;
  readonly unitOverride: Unit | null;
  readonly displayUnit: Unit | null;
  /** Whether targets are written to its own beeper. `null` follows the family's default. */
  readonly deviceAlarm: boolean | null;
  readonly probes: readonly ProbeSettings[];
  /** What it has ever reported beside temperatures, so that its entities do not come and go with the link. */
  readonly extras: readonly Extra[];
}

export interface DeviceRecords {
  all(): DeviceRecord[];
  save(record: DeviceRecord): void;
  remove(address: string): void;
}

export type Step = 'connect' | 'bond' | 'handshake' | 'subscribe' | 'read';

export interface DeviceError {
  readonly step: Step;
  /** `out_of_reach`: heard only by radios that cannot connect. `crash`: a fault of ours. */
  readonly code: RadioErrorCode | 'timeout' | 'out_of_reach' | 'crash';
  readonly text: Message;
  /** `text` in English. */
  readonly message: string;
  readonly at: number;
}

export interface ProbeView extends ProbeSettings, ProbeValue {
  /** `null` while the device does not say. */
  readonly unplugged: boolean | null;
  /** The latest temperature, which may no longer hold. */
  readonly last: { readonly celsius: number; readonly at: number } | null;
}

export interface CommandProgress {
  readonly id: string;
  readonly done: number;
  readonly total: number;
}

/** A device as it is right now. */
export interface DeviceView extends Omit<DeviceRecord, 'probes'>, Omit<Values, 'probes'> {
  /** The user's name for it, else the advertised one, else the model's. */
  readonly name: string;
  readonly family: Family;
  readonly model: Model | null;
  readonly state: DeviceState;
  /** Whether its values are current. A device can be live from advertisements while no connection can be had. */
  readonly live: boolean;
  /** Why the last connection failed or ended. Cleared by the next good one. */
  readonly error: DeviceError | null;
  readonly probes: readonly ProbeView[];
  /** As last heard. A connected device does not advertise, so this dates from before the connection. */
  readonly rssi: number | null;
  readonly radio: string | null;
  readonly lastReadAt: number | null;
  readonly firmware: string | null;
  readonly deviceUnit: Unit | null;
  readonly unitAssumed: boolean;
  readonly details: NonNullable<Measurement['details']>;
  readonly canSetDisplayUnit: boolean;
  readonly runningCommand: CommandProgress | null;
}

export interface Timing {
  readonly pollMs: number;
  readonly callMs: number;
  readonly connectMs: number;
  readonly maxBackoffMs: number;
}

export interface FleetContext {
  readonly clock: Clock;
  readonly log: Log;
  readonly radios: readonly Radio[];
  readonly bindKeys?: BindKeys;
  random(): number;
}
