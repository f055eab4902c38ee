import type { Cook } from './cook.ts';
import { type Food, probesOf, pullOf } from './food.ts';
import type { Pit } from './pit.ts';
import { type ProbeRef, probeKey, probeRef } from './probe.ts';
import type { Target, TargetSettings } from './target.ts';

// Targets are how programs that know no foods and pits read them.

const shared = ({ name, presetId, unit, preAlertOffset, reminderIntervalSecs }: Food | Pit) => ({
  ...{ label: name, presetId, unit, preAlertOffset, reminderIntervalSecs },
});

function targetOfFood(food: Food): TargetSettings {
  const value = pullOf(food)?.temperature ?? null;
  return food.asTarget ?? { ...shared(food), mode: 'fixed', value, low: null, high: null };
}

function targetOfPit(pit: Pit): TargetSettings {
  const { low, high } = pit;
  if (pit.asTarget) return pit.asTarget;
  if (low === null) return { ...shared(pit), mode: 'fixed', value: high, low: null, high: null };
  return { ...shared(pit), mode: 'range', value: null, low, high };
}

/** A cook is replaced, never changed, so its view can be kept beside it. */
const views = new WeakMap<Cook, ReadonlyMap<string, Target>>();

function viewOf(cook: Cook): ReadonlyMap<string, Target> {
  const known = views.get(cook);
  if (known) return known;
  const position = ({ address }: ProbeRef): number => cook.members.findIndex((member) => member.address === address);
  const targets = [
    ...cook.foods.flatMap((food) => probesOf(food).map((probe) => ({ ...targetOfFood(food), ...probeRef(probe) }))),
    ...cook.pits.filter(({ guessed }) => !guessed).map((pit) => ({ ...targetOfPit(pit), ...pit.probe })),
  ].sort((a, b) => position(a) - position(b) || a.probeIndex - b.probeIndex);
  const view = new Map(targets.map((target) => [probeKey(target), target]));
  views.set(cook, view);
  return view;
}

/** Each food's pull and each pit's limits, by device and probe. */
export const targetsOf = (cook: Cook): Target[] => [...viewOf(cook).values()];
export const targetOf = (cook: Cook, probe: ProbeRef): Target | undefined => viewOf(cook).get(probeKey(probe));
