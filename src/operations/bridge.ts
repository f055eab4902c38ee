import { Refusal } from '../common/errors.ts';
import { HealthState, health } from '../common/health.ts';
import type { BindKeys } from '../devices/family.ts';
import { type Message, msg } from '../locales/message.ts';
import type { Property } from '../radio/radio.ts';

export const BRIDGE_DEVICE_STATES = ['heard', 'thermometer', 'waiting', 'connecting', 'connected', 'idle'] as const;
export type BridgeDeviceState = (typeof BRIDGE_DEVICE_STATES)[number];

export interface BridgeValue {
  readonly topic: string;
  /** `null` until the device has given one. */
  readonly payload: string | null;
  readonly at: number | null;
}

export interface BridgeCharacteristic extends BridgeValue {
  readonly service: string;
  readonly serviceUuid: string;
  readonly name: string;
  readonly uuid: string;
  readonly properties: readonly Property[];
  /** `hex`, or the types of its fields. */
  readonly encoding: 'hex' | readonly string[];
  readonly getTopic: string | null;
  readonly setTopic: string | null;
  readonly error: Message | null;
}

export interface BridgeBeacon {
  readonly type: string;
  /** Encrypted, and no key fits. */
  readonly locked: boolean;
  readonly values: readonly (BridgeValue & { readonly name: string })[];
}

export interface BridgeDevice {
  readonly address: string;
  readonly name: string | null;
  readonly rssi: number | null;
  readonly heardAt: number | null;
  readonly state: BridgeDeviceState;
  readonly error: Message | null;
  readonly adopted: boolean;
  readonly beacon: BridgeBeacon | null;
  readonly characteristics: readonly BridgeCharacteristic[];
}

export interface BridgeStatus {
  /** The first part of the bridge's own topics. `null` while it does not run. */
  readonly name: string | null;
  readonly warnings: readonly Message[];
  readonly devices: readonly BridgeDevice[];
}

/** A characteristic, by the names in its topic. */
export interface CharacteristicRef {
  readonly service: string;
  readonly characteristic: string;
}

/** What only a running bridge can do. Each throws a `Refusal` that says why it could not. */
export interface BridgeCommands {
  status(): BridgeStatus;
  device(address: string): BridgeDevice;
  read(address: string, ref: CharacteristicRef): Promise<void>;
  write(address: string, ref: CharacteristicRef, payload: string): Promise<void>;
  pair(address: string, passkey: number | undefined): Promise<void>;
  adopt(address: string): void;
  /** Drops its bond and its entities. */
  forget(address: string): Promise<void>;
  readonly bindKeys: BindKeys;
}

const BRIDGE_OFF = health('off', 'not_configured', msg('bridge.health.off'), msg('bridge.fix.turnOn'));

/** Where the bridge shows itself to the rest of the program, so that neither imports the other. */
export class BridgePort {
  readonly health = new HealthState(BRIDGE_OFF);
  /** Set while the bridge runs. */
  running: BridgeCommands | null = null;
  /** Set once the bridge is turned on, even if its file keeps it from running. */
  onRestart: (() => Promise<void>) | null = null;

  get commands(): BridgeCommands {
    if (!this.running) throw this.#unavailable();
    return this.running;
  }

  status(): BridgeStatus {
    return this.running?.status() ?? { name: null, warnings: [], devices: [] };
  }

  /** Reads the file again. Thermometers and the cook are not touched. */
  async restart(): Promise<void> {
    if (!this.onRestart) throw this.#unavailable();
    await this.onRestart();
  }

  #unavailable(): Refusal {
    return new Refusal('unavailable', this.health.current.text);
  }
}
