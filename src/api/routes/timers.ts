import * as z from 'zod';
import { TIMER_ACTIONS } from '../../cook/model/timer.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { durationSecs, nameOrNull } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { OK, ok } from '../views/common.ts';
import { anyTimerSchema, timerSchema, timerView } from '../views/cook.ts';
import { probeOf } from './inputs.ts';

const timerIn = z
  .strictObject({
    name: nameOrNull(LIMITS.labelLength),
    foodId: z.string().nullable(),
    durationSecs: durationSecs.nullable().describe('Without one it counts up'),
    repeat: z.boolean().describe("It starts again whenever it runs out, until its food's next step"),
    wake: z.boolean().describe('By default only one that does not repeat wakes'),
  })
  .partial();

const oneTimer = z.object({ timer: anyTimerSchema });

/** The timers of the running cook: named ones, and the one that each probe may have. */
export function timerRoutes({ operations: { cook, timers } }: ApiContext): Route[] {
  return [
    route('post', '/api/v1/cook/timers', {
      summary: 'Add a named timer, and start it. With no cook running one starts',
      body: timerIn,
      reply: oneTimer,
      handle: ({ body }) => {
        const defaults = { name: null, foodId: null, durationSecs: null, repeat: false, wake: !body.repeat };
        return { timer: timerView(timers.add({ ...defaults, ...body })) };
      },
    }),
    route('patch', '/api/v1/cook/timers/{id}', {
      summary: 'Change any timer, or start, pause, resume or reset it',
      body: timerIn.extend({ action: z.enum(TIMER_ACTIONS).exclude(['upsert']).optional() }),
      reply: oneTimer,
      handle: ({ params, body: { action, ...settings } }) => ({
        timer: timerView(timers.edit(params.id, settings, action)),
      }),
    }),
    route('delete', '/api/v1/cook/timers/{id}', {
      summary: 'Remove any timer, and end its alarm',
      reply: ok,
      handle: ({ params }) => {
        timers.remove(params.id);
        return OK;
      },
    }),
    route('post', '/api/v1/devices/{address}/probes/{index}/timer', {
      summary:
        "Command a probe's timer. upsert creates it, with a mode and for count_down a duration. Its device joins the cook",
      body: z.strictObject({
        action: z.enum(TIMER_ACTIONS),
        mode: timerSchema.shape.mode.optional(),
        durationSecs: durationSecs.nullish(),
      }),
      reply: z.object({ timer: timerSchema }),
      handle: ({ params, body }) => {
        if (body.action === 'upsert') cook.requireProbe(probeOf(params));
        return { timer: timerView(timers.commandOfProbe({ ...probeOf(params), ...body })) };
      },
    }),
    route('delete', '/api/v1/devices/{address}/probes/{index}/timer', {
      summary: "Remove a probe's timer, and end its alarm",
      reply: ok,
      handle: ({ params }) => {
        timers.removeOfProbe(probeOf(params));
        return OK;
      },
    }),
  ];
}
