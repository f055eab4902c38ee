import * as z from 'zod';
import { csvLine } from '../../common/csv.ts';
import { timestamp } from '../../common/timestamp.ts';
import type { DeviceLog } from '../../devices/command.ts';
import type { DeviceView } from '../../fleet/types.ts';
import { english } from '../../locales/catalogue.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route, Streamed } from '../http/route.ts';
import { OK, ok, unit } from '../views/common.ts';
import { commandSchema, type DeviceJson, deviceLogSchema, deviceSchema, deviceView } from '../views/device.ts';
import { messageSchema } from '../views/message.ts';
import { name, probeOf } from './inputs.ts';

const oneDevice = z.object({ device: deviceSchema });

const LOG_COLUMNS = {
  temperature: 'temperature_c',
  humidity: 'humidity_pct',
  dewPoint: 'dew_point_c',
  pressure: 'pressure_hpa',
};

const logView = (log: DeviceLog): z.output<typeof deviceLogSchema> => ({ ...log, lastAt: timestamp(log.lastAt) });

function* logCsv({ lastAt, intervalMs, series }: DeviceLog): Generator<string> {
  yield csvLine(['timestamp', ...series.map(({ name }) => LOG_COLUMNS[name])]);
  const count = Math.max(0, ...series.map(({ values }) => values.length));
  for (let row = 0; row < count; row++) {
    const at = lastAt - (count - 1 - row) * intervalMs;
    yield csvLine([timestamp(at), ...series.map(({ values }) => values[row] ?? null)]);
  }
}

export function deviceRoutes({ operations }: ApiContext): Route[] {
  const { devices, lookout } = operations;
  const reply = (device: DeviceView): { device: DeviceJson } => ({ device: deviceView(device, operations) });
  return [
    route('get', '/api/v1/devices', {
      summary: 'Every thermometer, adopted, nearby or ignored, with its live values',
      reply: z.object({ devices: z.array(deviceSchema) }),
      handle: () => ({ devices: devices.all().map((device) => deviceView(device, operations)) }),
    }),
    route('get', '/api/v1/devices/{address}', {
      summary: 'One thermometer',
      reply: oneDevice,
      handle: ({ params }) => reply(devices.get(params.address)),
    }),
    route('patch', '/api/v1/devices/{address}', {
      summary: 'Adopt, ignore, rename or set up a thermometer',
      body: z
        .strictObject({
          adoption: z.enum(['adopted', 'ignored']),
          customName: name,
          unitOverride: unit.nullable().describe('The unit that it really sends'),
          displayUnit: unit.nullable(),
          deviceAlarm: z.boolean().nullable().describe("null follows the family's default"),
          unwatchedReminder: z.boolean().describe('Tell the user when something cooks on it and nothing is watching'),
        })
        .partial(),
      reply: oneDevice,
      handle: ({ params, body: { unwatchedReminder, ...edit } }) => {
        const device = devices.edit(params.address, edit);
        if (unwatchedReminder !== undefined) lookout.setReminder(device.address, unwatchedReminder);
        return reply(device);
      },
    }),
    route('delete', '/api/v1/devices/{address}', {
      summary: 'Forget a thermometer, with its names and entities. Its cooks stay',
      reply: ok,
      handle: ({ params }) => {
        devices.forget(params.address);
        return OK;
      },
    }),
    route('post', '/api/v1/devices/{address}/release', {
      summary: "Leave a thermometer to its vendor's app for a while. 0 minutes takes it back",
      body: z.strictObject({ minutes: z.int().min(0).max(10_080).default(15) }),
      reply: oneDevice,
      handle: ({ params, body }) => reply(devices.release(params.address, body.minutes)),
    }),
    route('patch', '/api/v1/devices/{address}/probes/{index}', {
      summary: 'Name or calibrate a probe. The offset is in °C',
      body: z.strictObject({ name, offset: z.number().min(-30).max(30) }).partial(),
      reply: oneDevice,
      handle: ({ params, body }) => reply(devices.editProbe(probeOf(params), body)),
    }),
    route('get', '/api/v1/devices/{address}/commands', {
      summary: 'The commands that a device takes, with their fields',
      reply: z.object({ commands: z.array(commandSchema) }),
      handle: ({ params }) => ({
        commands: (devices.get(params.address).family.commands ?? []).map(({ id, title, warning, fields }) => ({
          id,
          title,
          warning,
          fields,
        })),
      }),
    }),
    route('post', '/api/v1/devices/{address}/commands/{id}', {
      summary: "Run a command, and wait for it. Its progress is the device's runningCommand",
      body: z.strictObject({
        values: z.record(z.string(), z.unknown()).default({}),
        confirmed: z.boolean().default(false),
      }),
      reply: z.object({
        lines: z.array(z.string()).readonly(),
        log: deviceLogSchema.optional(),
        warningText: messageSchema
          .optional()
          .describe('What went wrong after the command had run. Its English is the last of the lines'),
      }),
      handle: async ({ params, body }) => {
        const { lines, log, warning } = await devices.runCommand(params.address, { id: params.id, ...body });
        return {
          lines: warning ? [...lines, english(warning)] : lines,
          log: log && logView(log),
          warningText: warning,
        };
      },
    }),
    route('get', '/api/v1/devices/{address}/log', {
      summary: 'The log that was last downloaded from a device',
      query: z.object({ format: z.enum(['json', 'csv']).default('json') }),
      reply: z.object({ log: deviceLogSchema }),
      alsoCsv: true,
      handle: ({ params, query }) => {
        const log = devices.log(params.address);
        if (query.format === 'json') return { log: logView(log) };
        const fileName = `${devices.get(params.address).name}-log${log.complete ? '' : '-incomplete'}.csv`;
        return new Streamed('text/csv', logCsv(log), fileName);
      },
    }),
  ];
}
