import { MINUTE, SECOND } from '../common/clock.ts';
import type { Finding } from './alert.ts';
import type { Subject } from './alert-book.ts';
import { type Gap, type ProbeRef, probeKey } from './cook.ts';

/** Long enough to move a plug, short enough to matter. */
const UNPLUGGED_MS = 20 * SECOND;
/** A target is often set before its probe goes in. */
const NEVER_PLUGGED_MS = 5 * MINUTE;

interface Wait {
  readonly subject: Subject;
  readonly finding: Finding;
  dueAt: number;
}

/** Devices that are silent and probes that are empty: the gaps that they leave, and when each is due to alert. */
export class Absences {
  readonly #openGaps = new Map<string, Gap>();
  /** By a device's address, or by `probeKey`. */
  readonly #waits = new Map<string, Wait>();
  #changedGaps: Gap[] = [];

  constructor(openGaps: readonly Gap[]) {
    for (const gap of openGaps) this.#openGaps.set(gap.address, gap);
  }

  /** A gap begins, unless one is open. `alarmAt` is `null` for a device that is not missed. */
  deviceSilent(address: string, since: number, alarmAt: number | null): void {
    for (const [key, { subject }] of this.#waits) if (subject.address === address) this.#waits.delete(key);
    if (alarmAt !== null) {
      const finding: Finding = { type: 'device_lost', severity: 'urgent' };
      this.#waits.set(address, { subject: { address, probeIndex: null }, finding, dueAt: alarmAt });
    }
    if (this.#openGaps.has(address)) return;
    const gap = { address, from: since, to: null };
    this.#openGaps.set(address, gap);
    this.#changedGaps.push(gap);
  }

  endSilence(address: string, now: number): void {
    this.#waits.delete(address);
    const gap = this.#openGaps.get(address);
    if (gap) this.#changedGaps.push({ ...gap, to: Math.max(now, gap.from) });
    this.#openGaps.delete(address);
  }

  probeEmpty(probe: ProbeRef, wasPluggedIn: boolean, now: number): void {
    if (this.#waits.has(probeKey(probe))) return;
    const finding: Finding = { type: 'probe_unplugged', severity: wasPluggedIn ? 'urgent' : 'warning' };
    const dueAt = now + (wasPluggedIn ? UNPLUGGED_MS : NEVER_PLUGGED_MS);
    this.#waits.set(probeKey(probe), { subject: probe, finding, dueAt });
  }

  forgetProbe(probe: ProbeRef): void {
    this.#waits.delete(probeKey(probe));
  }

  dueTimes(): number[] {
    return [...this.#waits.values()].map(({ dueAt }) => dueAt);
  }

  /** The alerts whose wait is over. Each is given once. */
  takeDue(now: number): Wait[] {
    const due = [...this.#waits].filter(([, { dueAt }]) => dueAt <= now);
    for (const [key] of due) this.#waits.delete(key);
    return due.map(([, wait]) => wait);
  }

  shiftWaits(ms: number): void {
    for (const wait of this.#waits.values()) wait.dueAt += ms;
  }

  /** The gaps that have begun or ended since the last call. */
  takeGaps(): Gap[] {
    const gaps = this.#changedGaps;
    this.#changedGaps = [];
    return gaps;
  }
}
