import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import type { Household } from '../household.ts';

export type Platform = 'sensor' | 'binary_sensor' | 'number' | 'select' | 'switch' | 'button' | 'text' | 'event';

/** An entity's discovery config, and how it reads and commands its `Subject`: a probe, a thermometer or the hub. */
export interface Entity<Subject> {
  /** Part of its unique id and its command topic, and its name in the state message. Public API. */
  readonly key: string;
  readonly platform: Platform;
  readonly name: string;
  /** Further keys of MQTT discovery. */
  readonly config?: Readonly<Record<string, unknown>>;
  /** `null` is unknown. A button and an event have none. */
  readonly state?: (subject: Subject) => string | number | null;
  /** It changes all the time, so a new value may wait a few seconds. Becoming unknown never waits. */
  readonly throttled?: boolean;
  /** It has no availability topic, so Home Assistant keeps its last state while Pitwatch is offline. */
  readonly keepsStateOffline?: boolean;
  /** Throws a `Refusal` for a payload that it cannot take. */
  readonly command?: (subject: Subject, payload: string) => unknown;
}

/** What Home Assistant calls a device. */
export interface EntityGroup<Subject> {
  /** Part of its topics and unique ids. Public API. */
  readonly id: string;
  readonly name: string;
  readonly manufacturer?: string;
  readonly model?: string | undefined;
  readonly firmware?: string | undefined;
  readonly entities: readonly Entity<Subject>[];
}

/** Everything a group is built from, as plain data, so that the group is rebuilt only when this changes. */
export interface GroupSpec {
  readonly household: Household;
  /** Where Home Assistant shows the panel, if it does. */
  readonly panelPath: string | null;
}

export const HUB_ID = 'hub';

export const onOff = (on: boolean): string => (on ? 'ON' : 'OFF');

export const hundredths = (value: number | null): number | null =>
  value === null ? null : Math.round(value * 100) / 100;

export function button<Subject>(press: (subject: Subject) => unknown): Pick<Entity<Subject>, 'platform' | 'command'> {
  return {
    platform: 'button',
    command(subject, payload) {
      if (payload !== 'PRESS') throw new Refusal('invalid_payload', msg('entity.refusal.press'));
      return press(subject);
    },
  };
}

/** Adapts an entity of a part, such as a probe, to take the whole thermometer as its subject. */
export function forPart<Whole, Part>(partOf: (whole: Whole) => Part, entity: Entity<Part>): Entity<Whole> {
  const { state, command } = entity;
  return {
    ...entity,
    state: state && ((whole) => state(partOf(whole))),
    command: command && ((whole, payload) => command(partOf(whole), payload)),
  };
}
