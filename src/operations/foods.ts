import { Refusal } from '../common/errors.ts';
import { putFood, removeFood } from '../cook/model/assignments.ts';
import { type Cook, withFood } from '../cook/model/cook.ts';
import { currentStep, type Food, probesOf } from '../cook/model/food.ts';
import {
  advance,
  editFood,
  type FoodSettings,
  finish,
  newFood,
  startAt,
  undoAdvance,
} from '../cook/model/food-commands.ts';
import { newId } from '../cook/model/id.ts';
import { checkPlan } from '../cook/model/plan.ts';
import { type ProbeRef, probeKey } from '../cook/model/probe.ts';
import { hintOf } from '../cook/probe-hint.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook } from './active-cook.ts';
import type { Context } from './context.ts';
import { targetEvents } from './target-events.ts';

/** What is left out stays as it is. */
export interface FoodEdit {
  readonly settings?: FoodSettings | undefined;
  readonly probes?: readonly ProbeRef[] | undefined;
  readonly startedAt?: number | undefined;
}

/** The foods of the running cook. */
export class Foods {
  readonly #context: Context;
  readonly #cook: ActiveCook;

  constructor(context: Context, cook: ActiveCook) {
    this.#context = context;
    this.#cook = cook;
  }

  get(id: string): Food {
    const food = this.#cook.require().live.cook.foods.find((one) => one.id === id);
    if (!food) throw new Refusal('not_found', msg('plan.noSuchFood'));
    return food;
  }

  /** Starts a cook if none runs. Without `startedAt`, the food went on when its probe began to heat. */
  add(settings: FoodSettings, given: readonly ProbeRef[], startedAt?: number): Food {
    checkPlan(settings.steps, settings.below);
    const [id, probes] = [newId(), this.#checked(given, startedAt)];
    this.#cook.setUp({
      probes,
      events: targetEvents,
      change(cook, now, live) {
        const since = probes.map((probe) => hintOf(live, probe, now).wentOnAt);
        const food = { ...newFood(settings, startedAt ?? Math.min(now, ...since)), id };
        // Each probe went in at its own time, and until then may have been in another food.
        return probes.reduce(
          (before, _, place) => {
            const placed = before.foods.find((one) => one.id === id) ?? food;
            return putFood(before, placed, probes.slice(0, place + 1), since[place] ?? now);
          },
          putFood(cook, food, [], now),
        );
      },
    });
    return this.get(id);
  }

  edit(id: string, { settings, probes: given, startedAt }: FoodEdit): Food {
    const before = this.get(id);
    const probes = this.#checked(given ?? [], startedAt);
    // A pull that was moved under the wrap by a target must not stand in the way of a new name.
    const hasOtherPlan = settings && (settings.steps !== before.steps || settings.below !== before.below);
    if (hasOtherPlan) checkPlan(settings.steps, settings.below);
    return this.#change(id, probes, (food, now, cook) => {
      const edited = settings ? editFood(food, settings, now) : food;
      return putFood(
        cook,
        startedAt === undefined ? edited : startAt(edited, startedAt),
        given ? probes : probesOf(food),
        now,
      );
    });
  }

  /** For a food that was set up by mistake. It leaves nothing in the cook's history but its alerts. */
  remove(id: string): void {
    const food = this.get(id);
    this.#cook.setUp({ probes: [], change: (cook) => removeFood(cook, food), events: targetEvents });
  }

  /** "I have done it", which also acknowledges the step's alert. */
  advance(id: string, stepId?: string): Food {
    const food = this.get(id);
    const step = stepId === undefined ? currentStep(food) : food.steps.find((one) => one.id === stepId);
    this.#cook.require().change((live, now) => {
      const answered = live.alerts.all().filter(({ details }) => step !== undefined && details.step?.id === step.id);
      for (const { address } of live.acknowledge(answered, now)) if (address) this.#context.fleet.silence(address);
    });
    return this.#change(id, [], (one, now, cook) => withFood(cook, advance(one, stepId, now)));
  }

  undo(id: string): Food {
    return this.#change(id, [], (food, now, cook) => withFood(cook, undoAdvance(food, now)));
  }

  /** It is served or put away, whatever was left of its plan. */
  finish(id: string): Food {
    return this.#change(id, [], (food, now, cook) => withFood(cook, finish(food, now)));
  }

  /** An event says that it was wrapped, so a wrap that is next in its plan has been done. */
  noteWrap(id: string): void {
    const step = currentStep(this.get(id));
    if (step?.action === 'wrap') this.advance(id, step.id);
  }

  #change(id: string, probes: readonly ProbeRef[], change: (food: Food, now: number, cook: Cook) => Cook): Food {
    const food = this.get(id);
    this.#cook.setUp({ probes, change: (cook, now) => change(food, now, cook), events: targetEvents });
    return this.get(id);
  }

  #checked(given: readonly ProbeRef[], startedAt: number | undefined): ProbeRef[] {
    if (startedAt !== undefined && startedAt > this.#context.clock.now()) {
      throw new Refusal('invalid_payload', msg('plan.startsInFuture'), 'startedAt');
    }
    const probes = given.map(({ address, probeIndex }) => ({ address: this.#cook.addressOf(address), probeIndex }));
    for (const probe of probes) this.#cook.requireProbe(probe);
    return [...new Map(probes.map((probe) => [probeKey(probe), probe])).values()];
  }
}
