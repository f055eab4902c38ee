import * as z from 'zod';
import { Refusal } from '../../common/errors.ts';
import type { Unit } from '../../common/temperature.ts';
import { MAX_PROBES_IN_FOOD } from '../../cook/model/assignments.ts';
import { FOOD_DEFAULTS, type FoodSettings } from '../../cook/model/food-commands.ts';
import type { Preset } from '../../cook/model/presets.ts';
import type { ProbeRef } from '../../cook/model/probe.ts';
import { STEP_ACTIONS } from '../../cook/model/step.ts';
import { inUnit } from '../../cook/model/units.ts';
import { msg } from '../../locales/message.ts';
import type { Presets } from '../../operations/presets.ts';
import { address, nameOrNull, time } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { probeIndex, unit } from '../views/common.ts';
import { temperature } from './inputs.ts';

export const label = nameOrNull(LIMITS.labelLength);
export const probeIn = z.strictObject({ address, probeIndex });
/** A week, for a ham in cold smoke. */
const MAX_MINUTES = 7 * 24 * 60;
const MAX_WEIGHT_KG = 500;

export const stepIn = z.strictObject({
  action: z.enum(STEP_ACTIONS),
  temperature: temperature.nullable().default(null),
  minutes: z.number().min(0).max(MAX_MINUTES).nullable().default(null),
  above: temperature.nullable().default(null).describe('The limit of a hold'),
  text: label.default(null).describe('What a custom step asks for'),
  wake: z.boolean().default(true),
});

/** A step that was read can be sent back as it is. What has happened to it is not the client's to change. */
const foodStepIn = stepIn.extend({
  id: z.string().optional().describe('Of the step that this one is, when a plan is changed'),
  ...Object.fromEntries(
    ['dueAt', 'doneAt', 'skippedAt'].map((field) => [field, z.unknown().optional().describe('Ignored')]),
  ),
});

export const foodIn = z
  .strictObject({
    name: label,
    presetId: z
      .string()
      .nullable()
      .describe('The cut. For a new food, it gives the name and the plan if they are left out'),
    weightKg: z.number().positive().max(MAX_WEIGHT_KG).nullable(),
    unit: unit.describe("By default the food's own. For a new one C, or the preset's if no temperature is given"),
    steps: z.array(foodStepIn),
    below: temperature.nullable().describe('A ceiling'),
    preAlertOffset: z.number().min(0).max(1000),
    pitId: z.string().nullable(),
    probe: probeIn.nullable(),
    probes: z.array(probeIn).max(MAX_PROBES_IN_FOOD).describe('In place of probe. The colder one counts'),
    startedAt: time.describe('By default when its probe began to heat'),
  })
  .partial();

type FoodInput = z.output<typeof foodIn>;

export function probesFrom({ probe, probes }: FoodInput): ProbeRef[] | undefined {
  if (probe !== undefined && probes !== undefined)
    throw new Refusal('invalid_payload', msg('plan.probeTwice'), 'probes');
  return probe === undefined ? probes : probe === null ? [] : [probe];
}

/** `before` with what the input gives. The steps stay the same list unless they are given or converted. */
export function editedFood(input: FoodInput, before: FoodSettings, presets: Presets): FoodSettings {
  const { probe: _probe, probes: _probes, startedAt: _startedAt, ...given } = input;
  if (given.presetId && given.presetId !== before.presetId) presetOf(presets, given.presetId, 'fixed', given.unit);
  return { ...inUnit(before, given.unit ?? before.unit), ...given };
}

export function presetOf(presets: Presets, id: string, mode: Preset['mode'], unit: Unit | undefined): Preset {
  const preset = presets.get(id, unit);
  // The user's own presets with a range may be for food too, as for a water bath.
  const isForOther = mode === 'range' ? preset.mode === 'fixed' : preset.id.startsWith('pit_');
  if (isForOther)
    throw new Refusal('invalid_payload', msg(mode === 'range' ? 'plan.presetIsFood' : 'plan.presetIsPit'), 'presetId');
  return preset;
}

export function newFoodFrom(input: FoodInput, presets: Presets): FoodSettings {
  const givesTemperature =
    input.below != null || input.steps?.some((step) => (step.temperature ?? step.above) !== null);
  const given = { ...input, ...(givesTemperature && { unit: input.unit ?? 'C' }) };
  if (!input.presetId) return editedFood(given, { ...FOOD_DEFAULTS, unit: given.unit ?? 'C' }, presets);
  const preset = presetOf(presets, input.presetId, 'fixed', given.unit);
  const plan =
    preset.mode === 'fixed'
      ? preset
      : { steps: [stepIn.parse({ action: 'pull', temperature: preset.low })], below: preset.high };
  const base = { ...FOOD_DEFAULTS, name: presets.nameOf(preset), presetId: preset.id, unit: preset.unit };
  return editedFood(given, { ...base, steps: plan.steps, below: plan.below }, presets);
}
