import * as z from 'zod';
import { Refusal } from '../../common/errors.ts';
import { ALERT_ACTIONS } from '../../cook/alerts/types.ts';
import type { Cook } from '../../cook/model/cook.ts';
import { msg } from '../../locales/message.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { address } from '../input.ts';
import { alertSchema, alertView } from '../views/alert.ts';
import { OK, ok, probeIndex } from '../views/common.ts';
import { type CookJson, cookSchema, cookView } from '../views/cook.ts';
import { notificationsSchema } from '../views/state.ts';
import { cookDetailsIn, probeOf, targetFrom, targetIn } from './inputs.ts';

const oneCook = z.object({ cook: cookSchema });
const someAlerts = z.object({ alerts: z.array(alertSchema) });

/** The running cook, its targets and its alerts. */
export function cookRoutes({ operations }: ApiContext): Route[] {
  const { cook, targets, presets, alerts } = operations;
  const reply = (changed: Cook): { cook: CookJson } => ({ cook: cookView(changed, operations) });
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
        const placed = body.targets.map(({ address, probeIndex, ...input }) => ({
          ...targetFrom(input, presets),
          address,
          probeIndex,
        }));
        return reply(targets.startCook({ ...body, targets: placed }));
      },
    }),
    route('post', '/api/v1/cook/end', {
      summary: 'End the running cook, and keep it',
      query: z.object({
        confirmed: z
          .stringbool()
          .optional()
          .describe('The user has seen what is unfinished, so no notice with Resume is pushed'),
      }),
      reply: oneCook,
      handle: ({ query }) => reply(cook.end({ inPanel: query.confirmed })),
    }),
    route('post', '/api/v1/cook/resume', {
      summary: 'Go on with the cook that ended last, with its plans. That is possible for an hour',
      body: z.strictObject({ id: z.string().optional().describe('Refused unless it is this cook') }),
      reply: oneCook,
      handle: ({ body }) => reply(cook.resume(body.id)),
    }),
    route('put', '/api/v1/cook/keep-watching', {
      summary: 'Go on watching the pits although every food is finished, until another food is added',
      body: z.strictObject({ enabled: z.boolean().default(true) }),
      reply: oneCook,
      handle: ({ body }) => reply(cook.keepWatching(body.enabled)),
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
      handle: ({ params, body }) => reply(targets.set(probeOf(params), targetFrom(body, presets))),
    }),
    route('delete', '/api/v1/devices/{address}/probes/{index}/target', {
      summary: "Clear a probe's target",
      reply: ok,
      handle: ({ params }) => {
        targets.clear(probeOf(params));
        return OK;
      },
    }),
    route('get', '/api/v1/alerts', {
      summary: 'The alerts that are not resolved',
      reply: someAlerts,
      handle: () => ({ alerts: alerts.open().map(alertView) }),
    }),
    route('post', '/api/v1/alerts/acknowledge', {
      summary: 'Acknowledge one alert, or without an id all. Answers with those that changed',
      body: z.strictObject({ id: z.string().optional() }),
      reply: someAlerts,
      handle: ({ body }) => ({ alerts: alerts.acknowledge(body.id).map(alertView) }),
    }),
    route('post', '/api/v1/alerts/act', {
      summary:
        "Press one of an alert's own buttons, which acknowledges it too. For an alert that is over, nothing happens",
      body: z.strictObject({ id: z.string(), action: z.enum(ALERT_ACTIONS) }),
      reply: ok,
      handle: ({ body }) => {
        alerts.act(body.id, body.action);
        return OK;
      },
    }),
    route('post', '/api/v1/alerts/snooze', {
      summary: 'Snooze one alert, or without an id all that need attention',
      body: z.strictObject({ id: z.string().optional(), minutes: notificationsSchema.shape.snoozeMinutes.optional() }),
      reply: someAlerts,
      handle: ({ body }) => ({ alerts: alerts.snooze(body.id, body.minutes).map(alertView) }),
    }),
  ];
}
