import type { Clock } from '../common/clock.ts';
import type { Unit } from '../common/temperature.ts';
import type { Advertisement } from '../radio/radio.ts';
import type { DeviceCommand } from './command.ts';
import type { Gatt } from './gatt.ts';
import type { Measurement } from './measurement.ts';
import type { Model } from './model.ts';

export interface Identity {
  /** `null` where only a connection can tell. */
  readonly model: Model | null;
  /** For a device that is not known by its address, as a probe heard through repeaters. Upper case. */
  readonly id?: string;
}

/** The key of a device that encrypts what it broadcasts, by its address. */
export type BindKeys = (address: string) => Buffer | undefined;

/** Turns one device's frames into values. It may remember earlier frames. A frame it cannot read gives `null`. */
export interface Decoder {
  advertisement?(advertisement: Advertisement, keys?: BindKeys): Measurement | null;
  value?(characteristic: string, value: Buffer): Measurement | null;
}

/** The limits of one probe in °C; `null` turns a side off. */
export interface Limits {
  readonly low: number | null;
  readonly high: number | null;
}

export interface DriverContext {
  readonly gatt: Gatt;
  readonly clock: Clock;
  /** What the advertisement told, if anything. */
  readonly model: Model | null;
  /** The unit that the user says the device sends, for a device that can be wrong about it. */
  unitOverride(): Unit | null;
  /** Hands over values that arrived unasked. */
  report(measurement: Measurement | null): void;
  /** The user silenced the device's own alarm. */
  silenced(): void;
}

/** Speaks to one device for the life of one connection. */
export interface Driver {
  readonly model: Model | null;
  /** Tried up to three times. */
  authenticate?(): Promise<void>;
  /** Subscribes, and asks for whatever is read only once. */
  start(): Promise<void>;
  /** Runs at once and then every poll interval. A link that yields no temperature for too long is dropped. */
  poll(): Promise<Measurement | null>;
  /** Sets the device's own alarm. */
  setLimits?(probeIndex: number, limits: Limits): Promise<void>;
  silence?(): Promise<void>;
  setDisplayUnit?(unit: Unit): Promise<void>;
}

/** A protocol, and the models that speak it. */
export interface Family {
  readonly id: string;
  readonly vendor: string;
  readonly models: readonly Model[];
  /** An air sensor measures weather or a fridge, so it is not part of a cook unless the user adds it. */
  readonly kind: 'thermometer' | 'air';
  /** Runs on every advertisement in range, so it must be quick and must not throw. */
  identify(advertisement: Advertisement, keys?: BindKeys): Identity | null;
  /** The characteristics whose values the decoder reads. */
  readonly characteristics?: readonly string[];
  createDecoder(model?: Model | null): Decoder;
  /** Absent for a family that is read from advertisements alone. */
  readonly connection?: {
    /** Whether this model is connected to. Default: all are. */
    wanted?(model: Model | null): boolean;
    readonly bond?: boolean;
    /** The temperatures are broadcast too, so the device is of use without a connection. */
    readonly optional?: boolean;
    /** Whether targets are written to the device's own alarm unless the user chooses. Absent: it has none. */
    readonly alarm?: 'on' | 'off';
    /** Whether the user may override the unit that the device claims to send. */
    readonly unitOverride?: boolean;
    createDriver(context: DriverContext): Driver;
  };
  /** Each runs on a connection of its own. */
  readonly commands?: readonly DeviceCommand[];
  /** How long a broadcast value counts as live. Default: 30 s. */
  readonly staleAfterMs?: number;
  /** False where being in reach says nothing about being the user's thermometer. Default: true. */
  readonly adoptOnSight?: boolean;
  /** A general sensor that counts as a thermometer only once it is adopted. Until then the bridge may connect to it. */
  readonly beacon?: boolean;
}
