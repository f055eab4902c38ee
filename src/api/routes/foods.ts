import * as z from 'zod';
import type { Food } from '../../cook/model/food.ts';
import { settingsOf } from '../../cook/model/food-commands.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { OK, ok } from '../views/common.ts';
import { type FoodJson, foodSchema, foodView } from '../views/food.ts';
import { editedFood, foodIn, newFoodFrom, probesFrom } from './plan-inputs.ts';

const oneFood = z.object({ food: foodSchema });

/** The foods of the running cook. */
export function foodRoutes({ operations: { cook, foods, presets, outlooks } }: ApiContext): Route[] {
  const reply = (food: Food): { food: FoodJson } => ({
    food: foodView(cook.require().live.cook, food, outlooks.ofFood(food)),
  });
  return [
    route('post', '/api/v1/cook/foods', {
      summary: "Add a food. With no cook running one starts. Without steps it gets its preset's plan",
      body: foodIn,
      reply: oneFood,
      handle: ({ body }) => reply(foods.add(newFoodFrom(body, presets), probesFrom(body) ?? [], body.startedAt)),
    }),
    route('patch', '/api/v1/cook/foods/{id}', {
      summary: 'Change a food or its plan, or move it to other probes. What is left out stays',
      body: foodIn,
      reply: oneFood,
      handle: ({ params, body }) => {
        const settings = editedFood(body, settingsOf(foods.get(params.id)), presets);
        return reply(foods.edit(params.id, { settings, probes: probesFrom(body), startedAt: body.startedAt }));
      },
    }),
    route('delete', '/api/v1/cook/foods/{id}', {
      summary: 'Delete a food that was set up by mistake. The readings of its probes stay',
      reply: ok,
      handle: ({ params }) => {
        foods.remove(params.id);
        return OK;
      },
    }),
    route('post', '/api/v1/cook/foods/{id}/advance', {
      summary: 'The step that is due, or else the next one, has been done. That acknowledges its alert',
      body: z.strictObject({
        stepId: z.string().optional().describe('With it, the same request twice cannot do the next step too'),
      }),
      reply: oneFood,
      handle: ({ params, body }) => reply(foods.advance(params.id, body.stepId)),
    }),
    route('post', '/api/v1/cook/foods/{id}/undo', {
      summary: 'Take back a finish, or else the last step that was said to be done',
      reply: oneFood,
      handle: ({ params }) => reply(foods.undo(params.id)),
    }),
    route('post', '/api/v1/cook/foods/{id}/finish', {
      summary: 'Stop watching a food, whatever is left of its plan. It stays in the cook',
      reply: oneFood,
      handle: ({ params }) => reply(foods.finish(params.id)),
    }),
  ];
}
