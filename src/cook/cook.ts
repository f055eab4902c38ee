import type { Values } from '../fleet/types.ts';
import type { ProbeRef } from './probe-ref.ts';
import type { Target } from './target.ts';
import type { Timer } from './timer.ts';

export type { ProbeRef };

export const probeKey = ({ address, probeIndex }: ProbeRef): string => `${address}#${probeIndex}`;
export const sameProbe = (a: ProbeRef, b: { address: string | null; probeIndex: number | null }): boolean =>
  a.address === b.address && a.probeIndex === b.probeIndex;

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
  /** 32 hex digits. */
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
  readonly members: readonly Member[];
  readonly targets: readonly Target[];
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

export const MARK_KINDS = ['wrapped', 'spritzed', 'fuel', 'note'] as const;

/** Something that the user did, shown on the chart. The API calls it an event. */
export interface Mark {
  readonly id: string;
  readonly at: number;
  readonly kind: (typeof MARK_KINDS)[number];
  readonly text: string | null;
  /** `null` for the whole cook. */
  readonly probe: ProbeRef | null;
}

export const newId = (): string => crypto.randomUUID().replaceAll('-', '');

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
    members: [],
    targets: [],
    timers: [],
    ...details,
  };
}

export const presentMembers = (cook: Cook): Member[] => cook.members.filter(({ leftAt }) => leftAt === null);

/** A cook's list of targets is replaced, never changed, so its index can be kept beside it. */
const targetsByAddress = new WeakMap<readonly Target[], Map<string, Target[]>>();

export function targetOf({ targets }: Cook, probe: ProbeRef): Target | undefined {
  let index = targetsByAddress.get(targets);
  if (!index) {
    index = new Map();
    for (const target of targets) index.set(target.address, [...(index.get(target.address) ?? []), target]);
    targetsByAddress.set(targets, index);
  }
  return index.get(probe.address)?.find((target) => sameProbe(probe, target));
}

export const timerOf = ({ timers }: Cook, probe: ProbeRef): Timer | undefined =>
  timers.find((timer) => sameProbe(probe, timer));

/** What is on a probe: its target's label, else the probe's own name. */
export function labelOf(cook: Cook, probe: ProbeRef): string | null {
  const member = cook.members.find(({ address }) => address === probe.address);
  return targetOf(cook, probe)?.label ?? member?.probeNames[probe.probeIndex] ?? null;
}
