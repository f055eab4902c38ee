import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../common/errors.ts';
import type { LiveCook } from '../cook/live-cook.ts';
import { type Cook, presentMembers } from '../cook/model/cook.ts';
import { type ProbeRef, sameProbe } from '../cook/model/probe.ts';
import { checkProbeIndex, checkTarget, type Target, type TargetSettings } from '../cook/model/target.ts';
import { clearTarget, setTarget } from '../cook/model/target-commands.ts';
import { targetOf, targetsOf } from '../cook/model/target-view.ts';
import { hintOf } from '../cook/probe-hint.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook, CookStart, Setup } from './active-cook.ts';

/** A target for one probe of a device that is named elsewhere. */
export type ProbeTarget = Omit<Target, 'address'>;

function checked(address: string, targets: readonly ProbeTarget[]): Target[] {
  for (const [position, target] of targets.entries()) {
    checkProbeIndex(target.probeIndex, `targets.${position}`);
    checkTarget(target);
    if (targets.findIndex(({ probeIndex }) => probeIndex === target.probeIndex) < position) {
      const text = msg('refusal.target.duplicate', { index: target.probeIndex });
      throw new Refusal('invalid_payload', text, `targets.${position}`);
    }
  }
  return targets.map((target) => ({ ...target, address }));
}

const withTargets = (cook: Cook, targets: readonly Target[], now: number, live: LiveCook | null): Cook =>
  targets.reduce((before, target) => setTarget(before, target, now, hintOf(live, target, now)), cook);

const announce =
  (address: string): Setup['events'] =>
  (_before, cook) => [{ type: 'targeted', cook, address }];

/** The running cook's foods and pits, for programs that know only targets. */
export class Targets {
  readonly #cook: ActiveCook;

  constructor(cook: ActiveCook) {
    this.#cook = cook;
  }

  /** Starts a cook. A target without an address is copied to each device. One with an address brings its device in. */
  startCook({
    targets = [],
    ...plan
  }: CookStart & { readonly targets?: readonly (ProbeTarget & { readonly address?: string })[] }): Cook {
    return this.#cook.start(plan, (chosen) => {
      const named = targets.flatMap(({ address }) => (address === undefined ? [] : this.#cook.addressOf(address)));
      const placed = [...new Set([...chosen, ...named])].flatMap((address) =>
        checked(
          address,
          targets.filter((target) => (target.address?.toUpperCase() ?? address) === address),
        ),
      );
      for (const { address, probeIndex } of targets) if (address) this.#cook.requireProbe({ address, probeIndex });
      return { probes: placed, change: (cook, now, live) => withTargets(cook, placed, now, live) };
    });
  }

  /** Replaces all targets of one device, by default the cook's first. A device that gets one joins the cook. */
  replace(given: string | null, targets: readonly ProbeTarget[]): { cook: Cook; address: string } {
    const { live: running } = this.#cook.require();
    const address = this.#cook.addressOf(given ?? presentMembers(running.cook)[0]?.address);
    const placed = checked(address, targets);
    const isDropped = (old: Target): boolean =>
      old.address === address && !placed.some((target) => sameProbe(old, target));
    const change: Setup['change'] = (cook, now, live) => {
      const cleared = targetsOf(cook)
        .filter(isDropped)
        .reduce((before, old) => clearTarget(before, old, now), cook);
      // The iGrill API knows no presets, and changes one target by sending all of them again.
      const isNew = (target: Target): boolean =>
        !isDeepStrictEqual({ ...targetOf(cleared, target), presetId: target.presetId }, target);
      return withTargets(cleared, placed.filter(isNew), now, live);
    };
    return { cook: this.#cook.setUp({ probes: placed, change, events: announce(address) }), address };
  }

  /** With no cook running this starts one. */
  set(probe: ProbeRef, settings: TargetSettings): Cook {
    const address = this.#cook.addressOf(probe.address);
    this.#cook.requireProbe({ ...probe, address });
    const placed = checked(address, [{ ...settings, probeIndex: probe.probeIndex }]);
    const change: Setup['change'] = (cook, now, live) => withTargets(cook, placed, now, live);
    return this.#cook.setUp({ probes: placed, change, events: announce(address) });
  }

  clear({ address, probeIndex }: ProbeRef): void {
    const probe = { address: this.#cook.addressOf(address), probeIndex };
    const { current } = this.#cook;
    if (!current || !targetOf(current, probe)) return;
    this.#cook.setUp({
      probes: [],
      change: (cook, now) => clearTarget(cook, probe, now),
      events: announce(probe.address),
    });
  }
}
