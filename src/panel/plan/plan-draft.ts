import type { Unit } from '../../common/temperature.ts';
import type { Plan } from '../cook/plans.ts';
import { display, number } from '../core/format.ts';
import type { PlannedStep } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { FieldError, numberIn } from '../ui/form.ts';
import { commonUnit, DegreesDraft, type Temperature, valueIn } from './degrees.ts';

export const MAX_MINUTES = 7 * 24 * 60;

export type Action = PlannedStep['action'];
type GivenStep = PlannedStep & { readonly id?: string };

export interface StepDraft {
  /** Of the food's step that this one is. */
  readonly id?: string;
  readonly action: Action;
  /** When it falls due, or the limit of a hold. */
  readonly degrees: DegreesDraft;
  minutes: string;
  text: string;
  wake: boolean;
  /** One that is off is left out of the plan. */
  on: boolean;
}

export interface TypedPlan extends Plan {
  readonly steps: readonly GivenStep[];
}

/** What a new step begins with, in round figures. */
const USUAL: Partial<Record<Action, Record<Unit, number>>> = { wrap: { C: 74, F: 165 }, hold: { C: 60, F: 140 } };

/** The steps that a new one goes in front of. */
const comesAfter = (action: Action): Action[] =>
  action === 'hold' ? [] : action === 'rest' ? ['hold'] : ['pull', 'rest', 'hold'];

/** A plan while it is being edited. */
export class PlanDraft {
  readonly steps: StepDraft[];
  readonly below: DegreesDraft;
  readonly #unit: Unit;

  constructor({ unit, steps, below }: TypedPlan) {
    this.#unit = unit;
    this.below = new DegreesDraft(below, unit);
    this.steps = steps.map(({ id, action, temperature, above, minutes, text, wake }) => ({
      ...{ id, action, wake, on: true, text: text ?? '' },
      degrees: new DegreesDraft(temperature ?? above, unit),
      minutes: minutes === null ? '' : number(minutes, 2),
    }));
  }

  /** A pull whose temperature is still to be typed. */
  static blank(): PlanDraft {
    const draft = new PlanDraft({ unit: display.unit, steps: [], below: null });
    draft.add('pull');
    return draft;
  }

  get included(): StepDraft[] {
    return this.steps.filter(({ on }) => on);
  }

  get pullCelsius(): number | null {
    return this.steps.find(({ action }) => action === 'pull')?.degrees.celsius ?? null;
  }

  add(action: Action): void {
    const later = this.steps.findIndex((step) => comesAfter(action).includes(step.action));
    const degrees = new DegreesDraft(USUAL[action]?.[display.unit] ?? null);
    const step = { action, degrees, minutes: '', text: '', wake: true, on: true };
    this.steps.splice(later < 0 ? this.steps.length : later, 0, step);
  }

  remove(step: StepDraft): void {
    this.steps.splice(this.steps.indexOf(step), 1);
  }

  moveUp(step: StepDraft): void {
    const position = this.steps.indexOf(step);
    this.steps.splice(position - 1, 0, ...this.steps.splice(position, 1));
  }

  /** Throws a `FieldError` for a field that cannot be read. Whether the plan makes sense is for the server to say. */
  parse(): TypedPlan {
    const read = this.included.map((step, position) => ({ step, ...readStep(step, position) }));
    const below = this.below.parse('below');
    const unit = commonUnit([...read.map(({ degrees }) => degrees), below], this.#unit);
    const steps = read.map(({ step: { id, action, text, wake }, degrees, minutes }): GivenStep => {
      const value = valueIn(unit, degrees);
      const [temperature, above] = action === 'hold' ? [null, value] : [value, null];
      return { ...(id && { id }), action, temperature, minutes, above, text: text.trim() || null, wake };
    });
    return { unit, steps, below: valueIn(unit, below) };
  }
}

/** As the server names it in a refusal. */
export const degreesName = ({ action }: StepDraft, position: number): string =>
  `steps.${position}.${action === 'hold' ? 'above' : 'temperature'}`;

function readStep(step: StepDraft, position: number): { degrees: Temperature | null; minutes: number | null } {
  try {
    return {
      degrees: step.degrees.parse(degreesName(step, position)),
      minutes: step.minutes.trim() ? numberIn(`steps.${position}.minutes`, step.minutes, 0, MAX_MINUTES) : null,
    };
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    throw new FieldError(error.field, t('plan.ofStep', { number: position + 1, problem: error.message }));
  }
}
