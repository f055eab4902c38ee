import { createHash } from 'node:crypto';
import { type Cook, type Gap, labelOf, type Member, type Sample } from '../cook/model/cook.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { isProbeIndex, MAX_PROBES } from '../cook/model/target.ts';
import { pauseTimer } from '../cook/model/timer.ts';
import { defaultProbeName } from '../devices/measurement.ts';
import { msg } from '../locales/message.ts';
import { DecodedBlock } from '../store/block.ts';
import { withFoodHistory } from '../store/food-history.ts';
import { Packer } from '../store/packing.ts';
import type { PackedTrack } from '../store/tables.ts';
import { addToFingerprint, digestOf, type Fingerprint, newFingerprint } from './fingerprint.ts';
import { excerpt, type ImportedCook, type Notice, unreadable } from './imported.ts';
import { MAX_DEVICES } from './limits.ts';
import { longestPause } from './pauses.ts';
import { Float64List } from './typed-arrays.ts';

/** The start or end reason of a cook whose file gives none. */
export const IMPORTED = 'imported';

export const NO_QUANTITIES = {
  battery: null,
  propane: null,
  humidity: null,
  dewPoint: null,
  pressure: null,
  heating: null,
} as const;

interface Track {
  readonly packer: Packer;
  readonly times: Float64List;
  readonly probes: Map<number, { readings: number; minC: number; maxC: number }>;
}

export type CookDetails = Pick<ImportedCook, 'cook' | 'format'> &
  Partial<Pick<ImportedCook, 'marks' | 'alerts' | 'notices' | 'files'>> & {
    /** If this is left out, gaps are found from the pauses between samples. */
    readonly gaps?: readonly Gap[];
    /** The file knows only targets, so it does not say what happened to the foods that were made from them. */
    readonly fromTargets?: boolean;
  };

/** Takes the samples of one cook as they are read, and keeps them packed. */
export class CookBuilder {
  readonly #tracks = new Map<string, Track>();
  #fingerprint: Fingerprint | undefined;
  firstAt = Infinity;
  lastAt = -Infinity;

  /** Without `startedAt`, times count from the first sample added, so `contentId` depends on the devices' order. */
  constructor(startedAt?: number) {
    if (startedAt !== undefined) this.#fingerprint = newFingerprint(startedAt);
  }

  add(address: string, sample: Sample): void {
    const track = this.#trackOf(address);
    for (const { index, celsius } of sample.probes) {
      if (!isProbeIndex(index)) throw unreadable(msg('import.cook.badProbe', { index, max: MAX_PROBES }));
      if (celsius === null) continue;
      const probe = track.probes.get(index) ?? { readings: 0, minC: celsius, maxC: celsius };
      if (probe.readings++ === 0) track.probes.set(index, probe);
      probe.minC = Math.min(probe.minC, celsius);
      probe.maxC = Math.max(probe.maxC, celsius);
    }
    track.packer.add(sample);
    track.times.push(sample.at);
    this.#fingerprint ??= newFingerprint(sample.at);
    addToFingerprint(this.#fingerprint, sample);
    this.firstAt = Math.min(this.firstAt, sample.at);
    this.lastAt = Math.max(this.lastAt, sample.at);
  }

  /** The same for the same temperatures at the same times from the start, and the same `firstLocalTime`. */
  contentId(firstLocalTime: number | null): string {
    const content = `${firstLocalTime} ${digestOf(this.#fingerprint ?? newFingerprint(0))}`;
    return createHash('sha256').update(content).digest('hex').slice(0, 32);
  }

  finish({ format, files = [], notices = [], ...details }: CookDetails): ImportedCook {
    const tracks = [...this.#tracks];
    const packed = tracks.map(([address, { packer }]) => ({ address, blocks: packer.finish() }));
    const given = { cook: details.cook, marks: details.marks ?? [], alerts: details.alerts ?? [] };
    const { marks, alerts, ...parts } = details.fromTargets
      ? withFoodHistory(given, (probe, celsius) => reachedAt(packed, probe, celsius))
      : given;
    const endedAt = details.cook.endedAt ?? Math.max(details.cook.startedAt, this.lastAt);
    const running = details.cook.endedAt === null;
    const cook: Cook = {
      ...parts.cook,
      members: this.#membersOf(details.cook),
      ...(running && {
        endedAt,
        endReason: IMPORTED,
        timers: details.cook.timers.map((timer) => pauseTimer(timer, endedAt)),
      }),
    };
    const ended: Notice = {
      code: 'cook_ended',
      text: msg('import.notice.cookEnded', { name: excerpt(cook.name ?? cook.id) }),
    };
    const gaps = details.gaps ?? tracks.flatMap(([address, { times }]) => gapsIn(address, times.all));
    return {
      cook,
      format,
      files,
      marks,
      tracks: packed,
      gaps: gaps.map((gap) => ({ ...gap, to: gap.to ?? Math.max(gap.from, endedAt) })),
      alerts: alerts.map((alert) => ({
        ...alert,
        cookId: cook.id,
        resolvedAt: alert.resolvedAt ?? Math.max(alert.raisedAt, endedAt),
      })),
      probes: tracks.flatMap(([address, { probes }]) =>
        [...probes]
          .sort(([a], [b]) => a - b)
          .map(([probeIndex, figures]) => {
            const label = labelOf(cook, { address, probeIndex }) ?? defaultProbeName(probeIndex);
            return { address, probeIndex, label, ...figures };
          }),
      ),
      fingerprint: this.#fingerprint ?? newFingerprint(0),
      notices: running ? [...notices, ended] : notices,
    };
  }

  #trackOf(address: string): Track {
    const known = this.#tracks.get(address);
    if (known) return known;
    if (this.#tracks.size >= MAX_DEVICES) throw unreadable(msg('import.cook.tooManyDevices', { max: MAX_DEVICES }));
    const track = { packer: new Packer(), times: new Float64List(), probes: new Map() };
    this.#tracks.set(address, track);
    return track;
  }

  /** Every device that has samples is a member, whether or not the file lists it. */
  #membersOf({ members, startedAt }: Cook): Member[] {
    const unlisted = [...this.#tracks.keys()].filter((address) => !members.some((m) => m.address === address));
    return [...members, ...unlisted.map((address) => memberOf(address, startedAt))];
  }
}

export const memberOf = (address: string, joinedAt: number, details: Partial<Member> = {}): Member => ({
  address,
  name: null,
  model: null,
  probeNames: {},
  joinedAt,
  leftAt: null,
  ...details,
});

function reachedAt(tracks: readonly PackedTrack[], { address, probeIndex }: ProbeRef, limit: number): number | null {
  for (const { data } of tracks.find((track) => track.address === address)?.blocks ?? []) {
    const reached = new DecodedBlock(data)
      .samples()
      .find(({ probes }) =>
        probes.some(({ index, celsius }) => index === probeIndex && (celsius ?? -Infinity) >= limit),
      );
    if (reached) return reached.at;
  }
  return null;
}

function gapsIn(address: string, times: Float64Array): Gap[] {
  const longest = longestPause(times);
  const gaps: Gap[] = [];
  for (const [row, to] of times.entries()) {
    const from = times[row - 1] ?? to;
    if (to - from > longest) gaps.push({ address, from, to });
  }
  return gaps;
}
