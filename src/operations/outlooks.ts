import type { Outlook } from '../cook/forecast/outlook.ts';
import { foodOn, labelOf, pitOn } from '../cook/model/cook.ts';
import { currentStep, type Food, isFinished, pullOf } from '../cook/model/food.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import type { Step } from '../cook/model/step.ts';
import type { ProbeStatus, Target } from '../cook/model/target.ts';
import { targetOf } from '../cook/model/target-view.ts';
import { type ProbeTimer, timerOf } from '../cook/model/timer.ts';
import { NEW_FOOD, NEW_PIT } from '../cook/progress/memory.ts';
import { statusOfFood, statusOfPit } from '../cook/progress/status.ts';
import { timedStep } from '../cook/progress/step-times.ts';
import type { ActiveCook } from './active-cook.ts';
import { logFault } from './alert-news.ts';
import type { Context } from './context.ts';

/** What the running cook makes of one probe. */
export interface ProbeState {
  /** Its food's or pit's name, else the probe's own. */
  readonly label: string | null;
  readonly foodId: string | null;
  readonly pitId: string | null;
  readonly target: Target | null;
  readonly status: ProbeStatus | null;
  readonly timer: ProbeTimer | null;
  /** For food with a pull temperature or a hold, and a live reading. */
  readonly outlook: Outlook | null;
}

/** How a food of the running cook stands. */
export interface FoodState {
  /** Of its colder probe. `null` without a live reading. */
  readonly celsius: number | null;
  readonly outlook: Outlook | null;
  /** The step that is due, or else the next one. `expectedAt` is `null` while that cannot be told. */
  readonly next: { readonly step: Step; readonly expectedAt: number | null } | null;
}

const NOT_IN_COOK: ProbeState = {
  label: null,
  foodId: null,
  pitId: null,
  target: null,
  status: null,
  timer: null,
  outlook: null,
};

/** How the running cook stands and what is to come, for those who show it. */
export class Outlooks {
  readonly #context: Context;
  readonly #cook: ActiveCook;

  constructor(context: Context, cook: ActiveCook) {
    this.#context = context;
    this.#cook = cook;
  }

  ofProbe(probe: ProbeRef, celsius: number | null): ProbeState {
    const live = this.#cook.has(probe.address) ? this.#cook.recorder?.live : undefined;
    if (!live) return NOT_IN_COOK;
    const { cook, memory } = live;
    const [food, pit] = [foodOn(cook, probe), pitOn(cook, probe)];
    const statusAt = (reading: number): ProbeStatus | null => {
      if (food) return statusOfFood(food, reading);
      return pit ? statusOfPit(pit, memory.pits[pit.id] ?? NEW_PIT, reading) : null;
    };
    return {
      ...{ label: labelOf(cook, probe), foodId: food?.id ?? null, pitId: pit?.id ?? null },
      ...{ target: targetOf(cook, probe) ?? null, timer: timerOf(cook, probe) ?? null },
      status: celsius === null ? null : statusAt(celsius),
      outlook: food && celsius !== null ? this.#outlookOf(food) : null,
    };
  }

  ofFood(food: Food): FoodState {
    const live = this.#cook.recorder?.live;
    const step = isFinished(food) ? undefined : currentStep(food);
    if (!live?.cook.foods.includes(food) || food.placements.every(({ to }) => to !== null)) {
      const timed = live?.cook.foods.includes(food) ? timedStep(food, live.memory.foods[food.id] ?? NEW_FOOD) : null;
      return {
        celsius: null,
        outlook: null,
        next: step ? { step, expectedAt: step.dueAt ?? timed?.at ?? null } : null,
      };
    }
    const [celsius, outlook] = [live.signals.ofFood(food).rawCelsius, this.#outlookOf(food)];
    if (!step) return { celsius, outlook, next: null };
    const finishAt = outlook?.finish && !outlook.finish.rough ? outlook.finish.at : null;
    const byTemperature = step === pullOf(food) ? finishAt : outlook?.stepAt;
    const first = Math.min(
      byTemperature ?? Infinity,
      timedStep(food, live.memory.foods[food.id] ?? NEW_FOOD)?.at ?? Infinity,
    );
    return { celsius, outlook, next: { step, expectedAt: step.dueAt ?? (first < Infinity ? first : null) } };
  }

  /** Never throws: pushes, entities and the state all ask for it, and an alarm must not depend on the forecast. */
  #outlookOf(food: Food): Outlook | null {
    try {
      return this.#cook.recorder?.live.outlook(food, this.#context.clock.now()) ?? null;
    } catch (err) {
      logFault(this.#context, err, 'The outlook failed. Alarms go on');
      return null;
    }
  }
}
