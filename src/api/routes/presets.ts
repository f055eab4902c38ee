import * as z from 'zod';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { text } from '../input.ts';
import { OK, ok, unit } from '../views/common.ts';
import { presetSchema, presetView } from '../views/state.ts';
import { temperature } from './inputs.ts';
import { stepIn } from './plan-inputs.ts';

const presetIn = z.strictObject({
  name: text(100).trim().min(1),
  mode: z.enum(['fixed', 'range']).default('fixed'),
  unit: unit.default('C'),
  value: temperature.nullable().default(null),
  low: temperature.nullable().default(null),
  high: temperature.nullable().default(null),
  steps: z.array(stepIn).optional().describe('Its pull takes the place of value. Without steps, value moves the pull'),
  below: temperature.nullable().optional(),
  safeMinimumC: temperature.nullable().optional(),
});

const onePreset = z.object({ preset: presetSchema });
const allPresets = z.object({ presets: z.array(presetSchema) });

export function presetRoutes({ operations: { presets } }: ApiContext): Route[] {
  return [
    route('get', '/api/v1/presets', {
      summary: 'Food and pit presets. Built-in ones come in round figures of the unit',
      query: z.object({ unit: unit.optional() }),
      reply: allPresets,
      handle: ({ query }) => ({ presets: presets.all(query.unit).map(presetView) }),
    }),
    route('post', '/api/v1/presets', {
      summary: 'Add a preset',
      body: presetIn,
      reply: onePreset,
      handle: ({ body }) => ({ preset: presetView(presets.save(null, body)) }),
    }),
    route('post', '/api/v1/presets/restore', {
      summary: 'Bring the built-in presets back as they were. Added ones stay',
      reply: allPresets,
      handle: () => {
        presets.restore();
        return { presets: presets.all().map(presetView) };
      },
    }),
    route('put', '/api/v1/presets/{id}', {
      summary: 'Change a preset',
      body: presetIn,
      reply: onePreset,
      handle: ({ params, body }) => ({ preset: presetView(presets.save(params.id, body)) }),
    }),
    route('delete', '/api/v1/presets/{id}', {
      summary: 'Delete a preset',
      reply: ok,
      handle: ({ params }) => {
        presets.remove(params.id);
        return OK;
      },
    }),
  ];
}
