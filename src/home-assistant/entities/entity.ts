import { Refusal } from '../../common/errors.ts';

export type Platform = 'sensor' | 'binary_sensor' | 'number' | 'select' | 'switch' | 'button' | 'text' | 'event';

/** One entity as it is right now: how it is announced, what it shows and what it does. */
export interface Entity {
  /** Part of its unique id and its command topic, and its name in the state message. Public API. */
  readonly key: string;
  readonly platform: Platform;
  readonly name: string;
  /** Further keys of MQTT discovery. */
  readonly config?: Readonly<Record<string, unknown>>;
  /** `null` is unknown. A button and an event have none. */
  readonly state?: string | number | null;
  /** It changes all the time, so a new value may wait a few seconds. Becoming unknown never waits. */
  readonly drifts?: boolean;
  /** It keeps its last state while Pitwatch is silent. */
  readonly outlivesUs?: boolean;
  /** Throws a `Refusal` for a payload that it cannot take. */
  command?(payload: string): unknown;
}

/** What Home Assistant calls a device. */
export interface EntityGroup {
  /** Part of its topics and unique ids. Public API. */
  readonly id: string;
  readonly name: string;
  readonly manufacturer?: string;
  readonly model?: string | undefined;
  readonly firmware?: string | undefined;
  readonly entities: readonly Entity[];
}

export const HUB_ID = 'hub';

export const onOff = (on: boolean): string => (on ? 'ON' : 'OFF');

export const hundredths = (value: number | null): number | null =>
  value === null ? null : Math.round(value * 100) / 100;

export function button(press: () => unknown): Pick<Entity, 'platform' | 'command'> {
  return {
    platform: 'button',
    command(payload) {
      if (payload !== 'PRESS') throw new Refusal('invalid_payload', 'must be PRESS');
      return press();
    },
  };
}
