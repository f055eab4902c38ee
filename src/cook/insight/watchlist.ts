import { MINUTE } from '../../common/clock.ts';
import type { ProbeValue } from '../../fleet/types.ts';
import { type Cook, type ProbeRef, sameProbe } from '../cook.ts';
import { goalOf, pitRank } from './roles.ts';
import { type Watched, watch } from './watched.ts';

/** A reading, live or from the store. */
export interface Recorded {
  readonly address: string;
  readonly at: number;
  readonly probes: readonly ProbeValue[];
}

/** An older reading of the pit says nothing of the air now. */
const PIT_HOLDS_MS = 5 * MINUTE;

/** Food on none of the cook's devices. */
const FAR_AWAY: ProbeRef = { address: '', probeIndex: 1 };

/** Every probe that has given a temperature. One device's reading costs little more in a cook of many. */
export class Watchlist {
  readonly #byAddress = new Map<string, Watched[]>();
  #commonPit: { cook: Cook; pit: Watched | null } | null = null;

  all(): Watched[] {
    return [...this.#byAddress.values()].flat();
  }

  on(address: string): readonly Watched[] {
    return this.#byAddress.get(address) ?? [];
  }

  get(probe: ProbeRef): Watched | undefined {
    return this.on(probe.address).find((watched) => sameProbe(probe, watched.probe));
  }

  record(cook: Cook, { address, at, probes }: Recorded): void {
    for (const { history } of this.on(address)) history.celsius = null;
    for (const { index, celsius } of probes)
      if (celsius !== null) this.#add(cook, { address, probeIndex: index }, at, celsius);
  }

  pitOf(cook: Cook, food: ProbeRef): Watched | null {
    const common = this.#commonPitOf(cook);
    return bestPit(cook, common ? [...this.on(food.address), common] : this.on(food.address), food);
  }

  /** The probes that may have `pit` as theirs. */
  around(cook: Cook, pit: Watched): readonly Watched[] {
    return this.#commonPitOf(cook) === pit ? this.all() : this.on(pit.probe.address);
  }

  #add(cook: Cook, probe: ProbeRef, at: number, celsius: number): void {
    const goal = goalOf(cook, probe);
    const pit = goal === null ? null : this.pitOf(cook, probe)?.history.all.last;
    const known = this.get(probe);
    const watched = known ?? watch(probe);
    if (!known) this.#byAddress.set(probe.address, [...this.on(probe.address), watched]);
    const rank = (): number => pitRank(cook, probe, watched.history, FAR_AWAY);
    const before = known && rank();
    watched.history.add(at, celsius, pit && at - pit.at <= PIT_HOLDS_MS ? pit.celsius : null, goal);
    if (rank() !== before) this.#commonPit = null;
  }

  /** The pit of any food that has no better one on its own device. */
  #commonPitOf(cook: Cook): Watched | null {
    if (this.#commonPit?.cook !== cook) this.#commonPit = { cook, pit: bestPit(cook, this.all(), FAR_AWAY) };
    return this.#commonPit.pit;
  }
}

function bestPit(cook: Cook, candidates: readonly Watched[], food: ProbeRef): Watched | null {
  let [best, bestRank]: [Watched | null, number] = [null, 0];
  for (const watched of candidates) {
    const rank = pitRank(cook, watched.probe, watched.history, food);
    if (rank > bestRank) [best, bestRank] = [watched, rank];
  }
  return best;
}
