import { ambientIndex, isAmbient } from '../../devices/measurement.ts';
import { styleOf } from '../forecast/assumptions.ts';
import { type Cook, foodOn, pitOf, pitOn } from '../model/cook.ts';
import { type Food, isCooking, pullCelsius } from '../model/food.ts';
import type { Pit } from '../model/pit.ts';
import { SAME_FOOD } from '../signal/air.ts';
import type { CookSignals } from '../signal/cook-signals.ts';
import type { FoodSignal } from '../signal/food-signal.ts';
import type { ProbeInUse } from '../signal/frozen.ts';
import type { Links } from '../signal/links.ts';
import type { Signal } from '../signal/signal.ts';
import { foodsIn, needsFire } from './duty.ts';
import { type CookMemory, type FoodMemory, NEW_FOOD, NEW_PIT, type PitMemory } from './memory.ts';
import { isSearing, wasJustHandled } from './step-times.ts';

// A scene is all that is known of one subject at one moment. None can see the alerts.

export interface Moment {
  readonly cook: Cook;
  /** The cook's elapsed time, which goes on evenly when the clock is set. */
  readonly now: number;
  readonly timeOfDay: number;
  /** After a restart the earlier readings are still being read back, so no trend is known. */
  readonly isLoading: boolean;
}

/** What scenes are made from. */
export interface Stage extends Moment {
  readonly memory: CookMemory;
  readonly signals: CookSignals;
  readonly links: Links;
}

export interface FoodScene extends Moment {
  readonly food: Food;
  readonly memory: FoodMemory;
  readonly signal: FoodSignal;
  readonly pit: (Pick<Pit, 'id' | 'probe'> & { readonly signal: Signal }) | null;
  /** The user has just done one of its steps. */
  readonly isDisturbed: boolean;
  readonly isLinkLost: boolean;
}

export interface PitScene extends Moment {
  readonly pit: Pit;
  readonly memory: PitMemory;
  readonly signal: Signal;
  readonly needsFire: boolean;
  /** The user has just done a step of a food in it, or its sensor has come out with a food's probe. */
  readonly isDisturbed: boolean;
  readonly isSearing: boolean;
  /** It holds a cut that is cooked low and slow. */
  readonly isSlow: boolean;
  readonly isLinkLost: boolean;
}

export function foodScene(stage: Stage, food: Food): FoodScene {
  const { cook, signals, links, timeOfDay } = stage;
  const [memory, signal, pit] = [stage.memory.foods[food.id] ?? NEW_FOOD, signals.ofFood(food), pitOf(cook, food)];
  return {
    cook,
    now: stage.now,
    timeOfDay,
    isLoading: stage.isLoading,
    food,
    memory,
    signal,
    pit: pit ? { id: pit.id, probe: pit.probe, signal: signals.of(pit.probe) } : null,
    isDisturbed: wasJustHandled(food, memory, timeOfDay),
    isLinkLost:
      signal.probes.length > 0 && signal.probes.every(({ probe }) => links.missedSince(probe.address) !== null),
  };
}

/** `null` while no probe is known to be in the food. */
export const believedCelsius = ({ signal, memory, isLoading }: FoodScene): number | null =>
  isLoading && memory.isOut ? null : signal.celsius;

/** A wireless probe's ambient sensor leaves the pit with the probe, and then reads as its tip does. */
function isOutWithFood({ cook, signals }: Stage, { probe }: Pit): boolean {
  const tip = { address: probe.address, probeIndex: probe.probeIndex - ambientIndex(0) };
  if (!isAmbient(probe.probeIndex) || !foodOn(cook, tip)) return false;
  const { state, celsius } = signals.of(tip);
  return (
    state !== 'in_place' && Math.abs((celsius ?? Infinity) - (signals.of(probe).celsius ?? -Infinity)) <= SAME_FOOD
  );
}

export function pitScene(stage: Stage, pit: Pit): PitScene {
  const { cook, memory, signals, links, timeOfDay } = stage;
  const foods = foodsIn(cook, pit);
  const isSlow = (food: Food): boolean =>
    isCooking(food) && styleOf(pullCelsius(food) ?? 0, food.presetId).slow && signals.ofFood(food).isGuarded;
  return {
    cook,
    now: stage.now,
    timeOfDay,
    isLoading: stage.isLoading,
    pit,
    memory: memory.pits[pit.id] ?? NEW_PIT,
    signal: signals.of(pit.probe),
    needsFire: needsFire(cook, pit),
    isDisturbed:
      isOutWithFood(stage, pit) ||
      foods.some((food) => wasJustHandled(food, memory.foods[food.id] ?? NEW_FOOD, timeOfDay)),
    isSearing: foods.some((food) => isSearing(food, timeOfDay)),
    isSlow: foods.some(isSlow),
    isLinkLost: links.missedSince(pit.probe.address) !== null,
  };
}

/** The probes of one device that give a temperature, and what each is for. */
export function probesInUse({ cook, signals }: Stage, address: string): ProbeInUse[] {
  return [...signals.on(address)]
    .filter(([, { celsius }]) => celsius !== null)
    .map(([probeIndex, signal]) => {
      const food = foodOn(cook, { address, probeIndex });
      if (food && isCooking(food) && pullCelsius(food) !== null) return { signal, use: 'heating' };
      return { signal, use: pitOn(cook, { address, probeIndex }) ? 'pit' : 'other' };
    });
}
