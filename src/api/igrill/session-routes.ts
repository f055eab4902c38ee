import * as z from 'zod';
import { type CsvCell, csvLine } from '../../common/csv.ts';
import { Refusal } from '../../common/errors.ts';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import type { Cook } from '../../cook/model/cook.ts';
import { targetsOf } from '../../cook/model/target-view.ts';
import { probeTimersOf } from '../../cook/model/timer.ts';
import { msg } from '../../locales/message.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route, Streamed } from '../http/route.ts';
import { jsonWithList } from '../http/stream.ts';
import { alertSchema, alertView } from '../views/alert.ts';
import { stamp } from '../views/common.ts';
import { eventSchema, eventView, gapSchema, gapView, timerSchema, timerView } from '../views/cook.ts';
import { pageIn } from './inputs.ts';
import { csvRows, jsonRows } from './rows.ts';
import * as shapes from './shapes.ts';

const headShape = z.object({
  sessionId: z.string(),
  name: z.string().nullable(),
  notesBody: z.string().nullable(),
  targetDurationSecs: z.int().nullable(),
  startTs: stamp,
  endTs: stamp.nullable(),
  devices: z.array(shapes.sessionDeviceShape),
  targets: z.array(shapes.targetShape.extend({ address: z.string() })),
  timers: z.array(timerSchema),
  notes: z.array(shapes.noteShape),
  gaps: z.array(gapSchema),
  alerts: z.array(alertSchema),
  events: z.array(eventSchema),
});

const lowerCase = z.string().toLowerCase().optional();

const table = <Row extends Record<string, CsvCell>>(columns: (keyof Row & string)[], rows: Row[]): string[] =>
  [columns, ...rows.map((row) => columns.map((column) => row[column] ?? null))].map(csvLine);

/** The original's routes that read cooks. Readings are streamed, however long the cook. */
export function sessionRoutes({ operations: { history, readings } }: ApiContext): Route[] {
  const headOf = (cook: Cook): z.output<typeof headShape> => ({
    sessionId: cook.id,
    name: cook.name,
    notesBody: cook.notes,
    targetDurationSecs: cook.targetDurationSecs,
    startTs: timestamp(cook.startedAt),
    endTs: timestampOrNull(cook.endedAt),
    devices: cook.members.map((member) => shapes.sessionDeviceOut(cook, member)),
    targets: targetsOf(cook).map((target) => ({ ...shapes.targetOut(target), address: target.address })),
    timers: probeTimersOf(cook).map(timerView),
    notes: shapes.notesOut(cook),
    gaps: history.gapsOf(cook.id).map(gapView),
    alerts: history.alertsOf(cook.id).map(alertView),
    events: history.eventsOf(cook.id).map(eventView),
  });
  const asJson = (cook: Cook, labelsOf?: Cook): Streamed =>
    new Streamed(
      'application/json',
      jsonWithList(headOf(cook), 'readings', jsonRows(readings.runs(cook.id), labelsOf)),
    );

  const csvOf = (cook: Cook, resource: string): Iterable<string> => {
    switch (resource) {
      case 'readings':
        return csvRows(cook, readings.runs(cook.id));
      case 'timers':
        return table(
          [
            'address',
            'probe_index',
            'mode',
            'duration_secs',
            'started_at',
            'paused_at',
            'accumulated_secs',
            'completed_at',
          ],
          probeTimersOf(cook).map((timer) => shapes.timerRow(cook.id, timer)),
        );
      case 'notes':
        return [
          csvLine(['id', 'created_at', 'updated_at', 'body']),
          ...shapes
            .notesOut(cook)
            .map(({ id, createdAt, updatedAt, body }) => csvLine([id, createdAt, updatedAt, body])),
        ];
      case 'gaps':
        return table(['address', 'from', 'to'], history.gapsOf(cook.id).map(gapView));
      default:
        throw new Refusal(
          'invalid_payload',
          msg('input.oneOf', { options: 'readings, timers, notes, gaps' }),
          'resource',
        );
    }
  };

  return [
    route('get', '/api/sessions', {
      summary: 'List cooks, newest first',
      query: pageIn,
      reply: z.object({ sessions: z.array(shapes.summaryShape) }),
      handle: ({ query }) => ({
        sessions: history.list(query).map((cook) => shapes.summaryOut(cook, readings.count(cook.id))),
      }),
    }),
    route('get', '/api/sessions/{id}', {
      summary: 'A cook with every reading',
      reply: headShape.extend({ readings: z.array(shapes.readingRowShape) }),
      handle: ({ params }) => asJson(history.get(params.id)),
    }),
    route('get', '/api/sessions/{id}/export', {
      summary: 'Export a cook as JSON, or with format=csv its readings, timers, notes or gaps',
      query: z.object({ format: lowerCase, resource: lowerCase }),
      reply: headShape.extend({ readings: z.array(shapes.readingRowShape.extend({ label: z.string().nullable() })) }),
      alsoCsv: true,
      handle: ({ params, query: { format, resource = 'readings' } }) => {
        const cook = history.get(params.id);
        if (format !== 'csv') return asJson(cook, cook);
        const ending = resource === 'readings' ? '.csv' : `-${resource}.csv`;
        return new Streamed('text/csv', csvOf(cook, resource), (cook.name || cook.id) + ending);
      },
    }),
  ];
}
