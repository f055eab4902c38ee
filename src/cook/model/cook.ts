import { ambientIndex, isAmbient } from '../../devices/measurement.ts';
import type { Values } from '../../fleet/types.ts';
import { type Food, isOnProbe, probesOf } from './food.ts';
import { newId } from './id.ts';
import type { Pit } from './pit.ts';
import { type ProbeRef, sameProbe } from './probe.ts';
import type { Timer } from './timer.ts';

/** A device in a cook, with the names that it had then. */
export interface Member {
  readonly address: string;
  readonly name: string | null;
  readonly model: string | null;
  readonly probeNames: Readonly<Record<number, string>>;
  readonly joinedAt: number;
  /** Set only when the user takes it out. A device that drops out stays a member. */
  readonly leftAt: number | null;
}

export interface NoteStamp {
  readonly id: number;
  readonly createdAt: number;
  readonly updatedAt: number;
}

export interface Cook {
  readonly id: string;
  readonly name: string | null;
  readonly notes: string | null;
  readonly noteStamp: NoteStamp | null;
  readonly startedAt: number;
  readonly startReason: string;
  readonly endedAt: number | null;
  readonly endReason: string | null;
  readonly targetDurationSecs: number | null;
  /** When the food should be on the table. */
  readonly serveAt: number | null;
  /** The user wants the pits watched although every food is finished. */
  readonly keepWatching: boolean;
  readonly members: readonly Member[];
  /** Oldest first, finished ones included. */
  readonly foods: readonly Food[];
  readonly pits: readonly Pit[];
  readonly timers: readonly Timer[];
}

/** A stored reading. `seq` counts from 1 for each cook and device. */
export interface Sample extends Values {
  readonly at: number;
  readonly seq: number;
}

/** A time in which nothing was recorded from a device. */
export interface Gap {
  readonly address: string;
  readonly from: number;
  /** `null` while it lasts. */
  readonly to: number | null;
}

export function newCook(startedAt: number, details: Partial<Cook> = {}): Cook {
  return {
    id: newId(),
    name: null,
    notes: null,
    noteStamp: null,
    startedAt,
    startReason: 'user',
    endedAt: null,
    endReason: null,
    targetDurationSecs: null,
    serveAt: null,
    keepWatching: false,
    members: [],
    foods: [],
    pits: [],
    timers: [],
    ...details,
  };
}

export const presentMembers = (cook: Cook): Member[] => cook.members.filter(({ leftAt }) => leftAt === null);

export const foodOn = ({ foods }: Cook, probe: ProbeRef): Food | undefined =>
  foods.find((food) => isOnProbe(food, probe));
export const pitOn = ({ pits }: Cook, probe: ProbeRef): Pit | undefined =>
  pits.find((pit) => sameProbe(probe, pit.probe));

/** The food that a probe was in at some time of the cook. */
export const foodAt = ({ foods }: Cook, probe: ProbeRef, at: number): Food | undefined =>
  foods.findLast(({ placements }) =>
    placements.some((placed) => sameProbe(probe, placed) && placed.from <= at && at <= (placed.to ?? Infinity)),
  );

/** The pit that the user chose for a food, else the likeliest: the user's own before a guessed one, and a near one first. */
export function pitOf({ pits }: Cook, food: Food): Pit | undefined {
  if (pits.length < 2) return pits[0];
  const probes = probesOf(food);
  const rank = ({ id, guessed, probe }: Pit): number => {
    const near = probes.filter(({ address }) => address === probe.address);
    const isOwnAmbient = near.some(({ probeIndex }) => ambientIndex(probeIndex) === probe.probeIndex);
    const closeness = isOwnAmbient ? 3 : Number(near.length > 0) + Number(!isAmbient(probe.probeIndex));
    return id === food.pitId ? Infinity : (guessed ? 0 : 4) + closeness;
  };
  return pits.reduce((best, pit) => (rank(pit) > rank(best) ? pit : best));
}

export const probeNameOf = ({ members }: Cook, { address, probeIndex }: ProbeRef): string | null =>
  members.find((member) => member.address === address)?.probeNames[probeIndex] ?? null;

/** What is on a probe: its food's or pit's name, else the probe's own. */
export const labelOf = (cook: Cook, probe: ProbeRef): string | null =>
  (foodOn(cook, probe) ?? pitOn(cook, probe))?.name ?? probeNameOf(cook, probe);

/** Replaces the entry with the same id, or adds one. */
export function withEntry<Entry extends { readonly id: string }>(entries: readonly Entry[], entry: Entry): Entry[] {
  const position = entries.findIndex(({ id }) => id === entry.id);
  return position < 0 ? [...entries, entry] : entries.with(position, entry);
}

export const withFood = (cook: Cook, food: Food): Cook =>
  cook.foods.includes(food) ? cook : { ...cook, foods: withEntry(cook.foods, food) };

/** Adds a member, brings one back, or renews its names. */
export function withMember(cook: Cook, member: Member): Cook {
  const position = cook.members.findIndex(({ address }) => address === member.address);
  return { ...cook, members: position < 0 ? [...cook.members, member] : cook.members.with(position, member) };
}
