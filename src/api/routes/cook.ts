import * as z from 'zod';
import { Refusal } from '../../common/errors.ts';
import type { Cook } from '../../cook/cook.ts';
import { TIMER_ACTIONS } from '../../cook/timer.ts';
import { msg } from '../../locales/message.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { address, durationSecs } from '../input.ts';
import { alertSchema, alertView } from '../views/alert.ts';
import { OK, ok, probeIndex } from '../views/common.ts';
import { type CookJson, cookSchema, cookView, timerSchema, timerView } from '../views/cook.ts';
import { notificationsSchema } from '../views/state.ts';
import { cookDetailsIn, probeOf, targetFrom, targetIn } from './inputs.ts';

const oneCook = z.object({ cook: cookSchema });
const someAlerts = z.object({ alerts: z.array(alertSchema) });

/** The running cook, its targets, timers and alerts. */
export function cookRoutes({ operations: { cook, history, presets, alerts } }: ApiContext): Route[] {
  const reply = (changed: Cook): { cook: CookJson } => ({ cook: cookView(changed, history) });
  return [
    route('get', '/api/v1/cook', {
      summary: 'The running cook, or null',
      reply: z.object({ cook: cookSchema.nullable() }),
      handle: () => (cook.current ? reply(cook.current) : { cook: null }),
    }),
    route('post', '/api/v1/cook', {
      summary: 'Start a cook. Refused while one is running',
      body: cookDetailsIn.extend({
        addresses: z.array(address).optional().describe('By default every thermometer that is being read'),
        targets: z.array(targetIn.extend({ address, probeIndex })).default([]),
      }),
      reply: oneCook,
      handle: ({ body }) => {
        if (cook.current) throw new Refusal('session_active', msg('refusal.cook.alreadyRunning'));
        const targets = body.targets.map(({ address, probeIndex, ...input }) => ({
          ...targetFrom(input, presets),
          address,
          probeIndex,
        }));
        return reply(cook.start({ ...body, targets }));
      },
    }),
    route('post', '/api/v1/cook/end', {
      summary: 'End the running cook, and keep it',
      reply: oneCook,
      handle: () => reply(cook.end()),
    }),
    route('post', '/api/v1/cook/discard', {
      summary: 'End the running cook, and delete all its data',
      reply: ok.extend({ id: z.string() }),
      handle: () => ({ ...OK, id: cook.discard().id }),
    }),
    route('put', '/api/v1/cook/devices/{address}', {
      summary: 'Add a device to the running cook',
      reply: oneCook,
      handle: ({ params }) => reply(cook.addDevice(params.address)),
    }),
    route('delete', '/api/v1/cook/devices/{address}', {
      summary: 'Take a device out of the running cook. What it recorded stays',
      reply: oneCook,
      handle: ({ params }) => reply(cook.removeDevice(params.address)),
    }),
    route('put', '/api/v1/devices/{address}/probes/{index}/target', {
      summary: "Set a probe's target. Its device joins the cook, and with no cook running one starts",
      body: targetIn,
      reply: oneCook,
      handle: ({ params, body }) => reply(cook.setTarget(probeOf(params), targetFrom(body, presets))),
    }),
    route('delete', '/api/v1/devices/{address}/probes/{index}/target', {
      summary: "Clear a probe's target",
      reply: ok,
      handle: ({ params }) => {
        cook.clearTarget(probeOf(params));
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
        return { timer: timerView(cook.commandTimer({ ...probeOf(params), ...body })) };
      },
    }),
    route('delete', '/api/v1/devices/{address}/probes/{index}/timer', {
      summary: "Remove a probe's timer, and end its alarm",
      reply: ok,
      handle: ({ params }) => {
        cook.removeTimer(probeOf(params));
        return OK;
      },
    }),
    route('get', '/api/v1/alerts', {
      summary: 'The alerts of the running cook that are not resolved',
      reply: someAlerts,
      handle: () => ({ alerts: alerts.open().map(alertView) }),
    }),
    route('post', '/api/v1/alerts/acknowledge', {
      summary: 'Acknowledge one alert, or without an id all. Answers with those that changed',
      body: z.strictObject({ id: z.string().optional() }),
      reply: someAlerts,
      handle: ({ body }) => ({ alerts: alerts.acknowledge(body.id).map(alertView) }),
    }),
    route('post', '/api/v1/alerts/snooze', {
      summary: 'Snooze one alert, or without an id all that need attention',
      body: z.strictObject({ id: z.string().optional(), minutes: notificationsSchema.shape.snoozeMinutes.optional() }),
      reply: someAlerts,
      handle: ({ body }) => ({ alerts: alerts.snooze(body.id, body.minutes).map(alertView) }),
    }),
  ];
}
