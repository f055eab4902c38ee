import * as z from 'zod';
import { complaint } from '../../common/complaints.ts';
import { Refusal } from '../../common/errors.ts';
import { MIN_POINTS } from '../../cook/analysis/curve.ts';
import { EVENT_KINDS } from '../../cook/model/event.ts';
import { msg } from '../../locales/message.ts';
import { ALL_TIME } from '../../operations/readings.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { address, nameOrNull, numeric, text, time } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { OK, ok, probeIndex } from '../views/common.ts';
import * as views from '../views/cook.ts';
import { cookDetailsIn } from './inputs.ts';

const oneCook = z.object({ cook: views.cookSchema });
const timeOrEpoch = z.union([numeric(z.int()), time], complaint('input.timeOrEpoch')).optional();

/** Any cook, running or ended. */
export function historyRoutes({ operations, clock }: ApiContext): Route[] {
  const { history, readings } = operations;
  return [
    route('get', '/api/v1/cooks', {
      summary: 'List cooks, newest first. search looks in names, notes and labels',
      query: z.object({
        limit: numeric(z.int().min(1).max(100)).default(20),
        offset: numeric(z.int().min(0)).default(0),
        search: text(200).trim().optional(),
      }),
      reply: z.object({ cooks: z.array(views.cookSummarySchema), total: z.int() }),
      handle: ({ query }) => ({
        cooks: history.list(query).map(views.cookSummaryView),
        total: history.count(query.search),
      }),
    }),
    route('get', '/api/v1/cooks/{id}', {
      summary: 'A cook with its alerts, events and gaps',
      reply: oneCook,
      handle: ({ params }) => ({ cook: views.cookView(history.get(params.id), operations) }),
    }),
    route('patch', '/api/v1/cooks/{id}', {
      summary: "Change a cook's name, notes, planned duration or serving time",
      body: cookDetailsIn.extend({ notes: text(LIMITS.notesLength).nullable().optional() }),
      reply: oneCook,
      handle: ({ params, body }) => ({ cook: views.cookView(history.edit(params.id, body), operations) }),
    }),
    route('delete', '/api/v1/cooks/{id}', {
      summary: 'Delete a cook that has ended',
      reply: ok,
      handle: ({ params }) => {
        history.delete(params.id);
        return OK;
      },
    }),
    route('get', '/api/v1/cooks/{id}/series', {
      summary: 'Curves for a chart: at most so many points a probe, with peaks and gaps kept',
      query: z.object({
        points: numeric(z.int().min(MIN_POINTS).max(LIMITS.seriesPoints)).default(600),
        from: timeOrEpoch,
        to: timeOrEpoch,
      }),
      reply: views.seriesSchema,
      handle: async ({ params, query: { points, from = ALL_TIME.from, to = ALL_TIME.to } }) => {
        if (to < from) throw new Refusal('invalid_payload', msg('input.endBeforeStart'), 'to');
        const curves = await readings.curves(history.get(params.id), points, { from, to });
        const rounded = (celsius: number | null): number | null => celsius && Math.round(celsius * 100) / 100;
        return {
          probes: curves.map((curve) => ({ ...curve, values: curve.values.map(rounded) })),
          gaps: history
            .gapsOf(params.id)
            .filter((gap) => gap.from <= to && (gap.to ?? Infinity) >= from)
            .map(views.gapView),
        };
      },
    }),
    route('get', '/api/v1/cooks/{id}/statistics', {
      summary: 'Minimum, maximum, mean, time to target and time in range of each probe, and the times of each food',
      reply: views.statisticsSchema,
      handle: async ({ params }) => {
        const cook = history.get(params.id);
        return { probes: await readings.statistics(cook), foods: await readings.foodStatistics(cook, clock.now()) };
      },
    }),
    route('post', '/api/v1/cooks/{id}/events', {
      summary: 'Note something that was done, by default now and to the whole cook',
      body: z.strictObject({
        kind: z.enum(EVENT_KINDS),
        text: nameOrNull(LIMITS.labelLength).default(null),
        at: time.optional(),
        probe: z.strictObject({ address, probeIndex }).nullable().default(null),
        foodId: z.string().nullable().default(null).describe('By default the food that the probe was in'),
      }),
      reply: z.object({ event: views.eventSchema }),
      handle: ({ params, body }) => {
        if (body.kind === 'note' && body.text === null)
          throw new Refusal('invalid_payload', msg('input.missing'), 'text');
        return { event: views.eventView(history.addEvent(params.id, body)) };
      },
    }),
    route('delete', '/api/v1/cooks/{id}/events/{eventId}', {
      summary: 'Delete an event',
      reply: ok,
      handle: ({ params }) => {
        history.removeEvent(params.id, params.eventId);
        return OK;
      },
    }),
  ];
}
