import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import type { Household } from '../household.ts';

export type Platform = 'sensor' | 'binary_sensor' | 'number' | 'select' | 'switch' | 'button' | 'text' | 'event';

/** How an entity is announced, and what it shows of and does to its `Subject`, which is handed in as it is right now. */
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
  readonly drifts?: boolean;
  /** It keeps its last state while Pitwatch is silent. */
  readonly outlivesUs?: boolean;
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

/** Plain data that holds all that a group is made from. So the group need be made again only when this differs. */
export interface Outline {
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

/** Makes an entity of a part, such as a probe, one of the whole. */
export function within<Whole, Part>(partOf: (whole: Whole) => Part, entity: Entity<Part>): Entity<Whole> {
  const { state, command } = entity;
  return {
    ...entity,
    state: state && ((whole) => state(partOf(whole))),
    command: command && ((whole, payload) => command(partOf(whole), payload)),
  };
}
