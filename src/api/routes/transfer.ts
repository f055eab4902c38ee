import * as z from 'zod';
import { complaint } from '../../common/complaints.ts';
import { parseTimestamp } from '../../common/timestamp.ts';
import { english } from '../../locales/catalogue.ts';
import {
  DATE_ORDERS,
  FORMATS,
  GROUPINGS,
  labelTextOf,
  NOTICE_CODES,
  probeSummaryOf,
  summaryOf,
} from '../../transfer/imported.ts';
import type { Uploads } from '../../transfer/upload.ts';
import { isTimeZone } from '../../transfer/zone.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route, Streamed } from '../http/route.ts';
import { text } from '../input.ts';
import { stamp, unit } from '../views/common.ts';
import { messageSchema } from '../views/message.ts';

const anyCaseUnit = z.string().toUpperCase().pipe(unit);

const importQuery = z.object({
  dryRun: z.stringbool(complaint('input.type.boolean')).default(false),
  unit: anyCaseUnit.optional().describe('Of files that state none'),
  dateOrder: z.enum(DATE_ORDERS).optional().describe('Where a file does not show it'),
  timeZone: z.string().refine(isTimeZone, complaint('import.query.timeZone')).optional(),
  date: z.iso
    .date(complaint('import.query.day'))
    .refine((day) => (parseTimestamp(day) ?? -1) >= 0, complaint('import.query.after1969'))
    .optional()
    .describe('The day of a log that holds no date'),
  group: z.enum(GROUPINGS).optional().describe('Which tables form one cook'),
  fileName: text(255).default('upload').describe('Of a file that is the whole body'),
});

const importedSchema = z.object({
  id: z.string().nullable().describe('null in a dry run, unless it is a duplicate'),
  duplicate: z.boolean().describe('It was already there, and is left as it is'),
  name: z.string().nullable(),
  files: z.array(z.string()),
  format: z.enum(FORMATS),
  startedAt: stamp,
  durationSeconds: z.int(),
  probes: z.array(
    z.object({ label: z.string(), labelText: messageSchema, readings: z.int(), minC: z.number(), maxC: z.number() }),
  ),
  notices: z.array(z.object({ code: z.enum(NOTICE_CODES), message: z.string(), text: messageSchema })),
});

export type ImportedJson = z.output<typeof importedSchema>;

/** Whole cooks as files. The code that reads and writes them is loaded on first use. */
export function transferRoutes({ clock, logs, operations: { history, readings } }: ApiContext): Route[] {
  let uploads: Uploads | undefined;
  return [
    route('post', '/api/v1/import', {
      summary: 'Import cooks from files, sent as multipart/form-data or as the whole body. All are stored, or none',
      query: importQuery,
      takesFiles: true,
      reply: z.object({ cooks: z.array(importedSchema) }),
      handle: async ({ request, query: { dryRun, fileName, ...answers } }) => {
        const [{ Uploads }, { checkForDuplicates, newAmong }] = await Promise.all([
          import('../../transfer/upload.ts'),
          import('../../transfer/duplicates.ts'),
        ]);
        uploads ??= new Uploads(clock);
        return uploads.take(request, { fileName, options: { ...answers, now: clock.now() } }, async (cooks) => {
          const checked = await checkForDuplicates(cooks, { cooks: history, readings });
          const added = dryRun ? [] : history.insert(newAmong(checked));
          for (const cook of added) logs.of('session').info(`Imported the cook ${cook.name ?? cook.id}`);
          return {
            cooks: checked.map(({ imported, storedAs }) => ({
              id: storedAs ?? (dryRun ? null : imported.cook.id),
              duplicate: storedAs !== null,
              files: [...imported.files],
              format: imported.format,
              ...summaryOf(imported),
              probes: imported.probes.map((probe) => ({ ...probeSummaryOf(probe), labelText: labelTextOf(probe) })),
              notices: imported.notices.map(({ code, text }) => ({ code, message: english(text), text })),
            })),
          };
        });
      },
    }),
    route('get', '/api/v1/cooks/{id}/export', {
      summary: 'Download a cook: all of it as JSON, or with format=csv a table with a column for each probe',
      query: z.object({
        format: z
          .string()
          .toLowerCase()
          .pipe(z.enum(['json', 'csv']))
          .default('json'),
        unit: anyCaseUnit.default('C').describe('Of the probes in a CSV file'),
      }),
      reply: z.object({
        format: z.string(),
        version: z.int(),
        cook: z.record(z.string(), z.unknown()),
        samples: z.array(z.record(z.string(), z.unknown())),
      }),
      alsoCsv: true,
      handle: async ({ params: { id }, query: { format, unit } }) => {
        const { exportCsv, exportJson } = await import('../../transfer/export.ts');
        const cook = history.get(id);
        const stored = {
          cook,
          marks: history.eventsOf(id),
          alerts: history.alertsOf(id),
          gaps: history.gapsOf(id),
          runs: () => readings.runs(id),
        };
        const fileName = `${cook.name || cook.id}.${format}`;
        return format === 'csv'
          ? new Streamed('text/csv', await exportCsv(stored, unit), fileName)
          : new Streamed('application/json', exportJson(stored), fileName);
      },
    }),
  ];
}
