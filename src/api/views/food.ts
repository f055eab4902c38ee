import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Cook, pitOf } from '../../cook/model/cook.ts';
import { FOOD_PHASES, type Food, probesOf } from '../../cook/model/food.ts';
import type { Pit } from '../../cook/model/pit.ts';
import { probeRef } from '../../cook/model/probe.ts';
import { STEP_ACTIONS } from '../../cook/model/step.ts';
import type { FoodState } from '../../operations/outlooks.ts';
import { stamp, unit } from './common.ts';
import { outlookSchema, outlookView } from './outlook.ts';

const number = z.number().nullable();
const probeSchema = z.object({ address: z.string(), probeIndex: z.int() });

export const plannedStepSchema = z.object({
  action: z.enum(STEP_ACTIONS),
  temperature: number.describe('It falls due at this temperature or after minutes, whichever is first'),
  minutes: number,
  above: number.describe('The limit of a hold'),
  text: z.string().nullable(),
  wake: z.boolean(),
});

export const foodSchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  presetId: z.string().nullable(),
  weightKg: number,
  pitId: z.string().nullable().describe('The pit that was chosen for it, else the likeliest'),
  unit: unit.describe('Of its steps, below and preAlertOffset'),
  steps: z.array(
    plannedStepSchema.extend({
      id: z.string(),
      dueAt: stamp.nullable(),
      doneAt: stamp.nullable(),
      skippedAt: stamp.nullable().describe('A later step came while nobody had confirmed this one'),
    }),
  ),
  below: number.describe('A ceiling'),
  preAlertOffset: z.number(),
  phase: z.enum(FOOD_PHASES),
  startedAt: stamp,
  offAt: stamp.nullable().describe('When it came off the heat'),
  endedAt: stamp.nullable(),
  probe: probeSchema.nullable().describe('The first of probes'),
  probes: z.array(probeSchema).describe('Those that it is on now'),
  placements: z
    .array(probeSchema.extend({ from: stamp, to: stamp.nullable() }))
    .describe('Those that it was on, and when'),
  celsius: number.describe('Of its colder probe. null without a live reading'),
  outlook: outlookSchema.nullable(),
  next: z
    .object({ stepId: z.string(), due: z.boolean(), expectedAt: stamp.nullable() })
    .nullable()
    .describe('The step that is due, or else the next one. Only in the running cook'),
});

export type FoodJson = z.output<typeof foodSchema>;

export function foodView(cook: Cook, food: Food, state?: FoodState): FoodJson {
  const { id, name, presetId, weightKg, unit, below, preAlertOffset, phase } = food;
  const probes = probesOf(food).map(probeRef);
  const next = state?.next;
  return {
    ...{ id, name, presetId, weightKg, pitId: pitOf(cook, food)?.id ?? null, unit, below, preAlertOffset, phase },
    steps: food.steps.map((step) => ({
      ...step,
      ...{
        dueAt: timestampOrNull(step.dueAt),
        doneAt: timestampOrNull(step.doneAt),
        skippedAt: timestampOrNull(step.skippedAt),
      },
    })),
    ...{
      startedAt: timestamp(food.startedAt),
      offAt: timestampOrNull(food.offAt),
      endedAt: timestampOrNull(food.endedAt),
    },
    ...{ probe: probes[0] ?? null, probes },
    placements: food.placements.map((placed) => ({
      ...placed,
      from: timestamp(placed.from),
      to: timestampOrNull(placed.to),
    })),
    celsius: state?.celsius ?? null,
    outlook: state?.outlook ? outlookView(state.outlook) : null,
    next: next
      ? { stepId: next.step.id, due: next.step.dueAt !== null, expectedAt: timestampOrNull(next.expectedAt) }
      : null,
  };
}

export const pitSchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  probe: probeSchema,
  presetId: z.string().nullable(),
  unit: unit.describe('Of low, high and setPoint'),
  low: number,
  high: number,
  setPoint: number,
  guessed: z.boolean().describe('Nobody assigned its probe: it has only read like a pit'),
});

export type PitJson = z.output<typeof pitSchema>;

export const pitView = ({ id, name, probe, presetId, unit, low, high, setPoint, guessed }: Pit): PitJson => ({
  ...{ id, name, probe, presetId, unit, low, high, setPoint, guessed },
});
