import * as z from 'zod';
import { SECOND } from '../../common/clock.ts';
import { complaint } from '../../common/complaints.ts';
import { Refusal } from '../../common/errors.ts';
import { parseLogLevel, SUBSYSTEMS } from '../../common/log.ts';
import { msg } from '../../locales/message.ts';
import { SIMULATOR_ADDRESS } from '../../operations/simulator.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { numeric } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { RateLimit } from '../rate-limit.ts';
import { OK, ok } from '../views/common.ts';
import { timerCommand, timerIn } from './inputs.ts';
import { sessionRoutes } from './session-routes.ts';
import { timerRow, timerRowShape } from './shapes.ts';
import { isConnected } from './status.ts';

/** The REST routes of igrill-remote-server. */
export const igrillRoutes = (context: ApiContext): Route[] => [
  healthRoute(context),
  ...sessionRoutes(context),
  ...logLevelRoutes(context),
  ...pushRoutes(context),
  ...simulatorRoutes(context),
];

function healthRoute({ operations, settings }: ApiContext): Route {
  return route('get', '/health', {
    summary: 'Whether the program is up. It is 200 whatever the state of Bluetooth or the broker',
    reply: z.object({
      status: z.literal('ok'),
      uptime_seconds: z.number(),
      devices_total: z.int(),
      devices_connected: z.int(),
      active_session_id: z.string().nullable(),
      ble_adapter: z.string().describe('bluez or noble while it works, else none'),
      poll_interval: z.int(),
      scan_interval: z.int(),
      problems: z
        .array(z.string())
        .describe('The parts that are not working: bluetooth, mqtt, homeAssistant, storage, bridge'),
    }),
    handle: () => {
      const devices = operations.devices.adopted();
      const { radios: _radios, ...parts } = operations.system.health();
      return {
        status: 'ok' as const,
        uptime_seconds: Math.round(operations.system.uptimeMs / 100) / (SECOND / 100),
        devices_total: devices.length,
        devices_connected: devices.filter(isConnected).length,
        active_session_id: operations.cook.current?.id ?? null,
        ble_adapter: operations.system.adapterName ?? 'none',
        poll_interval: settings.pollInterval,
        scan_interval: settings.scanInterval,
        problems: Object.entries(parts).flatMap(([name, { state }]) => (state === 'problem' ? name : [])),
      };
    },
  });
}

function logLevelRoutes({ operations: { system } }: ApiContext): Route[] {
  const setLevel = (logger: string, given: unknown): boolean => {
    const level = typeof given !== 'string' ? undefined : /^notset$/i.test(given) ? null : parseLogLevel(given);
    const name = logger.replace(/^(igrill|pitwatch)(\.|$)/, '') || 'main';
    const subsystem = (['main', ...SUBSYSTEMS] as const).find((known) => known === name);
    // The original accepts any name.
    if (subsystem && level !== undefined) system.setLogLevel(subsystem, level);
    return level !== undefined;
  };
  return [
    route('get', '/api/config/log-levels', {
      summary: 'The log level of each subsystem',
      reply: z.object({ levels: z.record(z.string(), z.string()) }),
      handle: () => ({ levels: system.logLevels() }),
    }),
    route('put', '/api/config/log-levels', {
      summary: 'Set log levels until the next start, as {"ble": "debug"}. NOTSET follows the main level',
      body: z.record(z.string(), z.unknown()),
      reply: z.object({ results: z.record(z.string(), z.boolean()) }),
      handle: ({ body }) => ({
        results: Object.fromEntries(Object.entries(body).map(([logger, level]) => [logger, setLevel(logger, level)])),
      }),
    }),
  ];
}

function pushRoutes({ operations, clock }: ApiContext): Route[] {
  const registrations = new RateLimit(clock, LIMITS.pushTokensPerMinute, 'refusal.rateLimit.registrations');
  const token = z.string().regex(/^[0-9a-fA-F]{32,200}$/, complaint('input.pushToken'));
  return [
    route('post', '/api/v1/devices/push-token', {
      summary: 'Store an Apple push token. Nothing is ever sent to it',
      body: z.object({ token, liveActivityToken: token.nullish() }),
      reply: ok,
      handle: ({ body, client }) => {
        registrations.take(client);
        operations.system.savePushToken(body.token, body.liveActivityToken ?? null);
        return OK;
      },
    }),
    route('post', '/api/v1/push/test', {
      summary: 'Always refused: Apple push is not offered',
      reply: z.never(),
      status: (code) => (code === 'unavailable' ? 400 : undefined),
      handle: () => {
        throw new Refusal('unavailable', msg('refusal.applePush'));
      },
    }),
  ];
}

function simulatorRoutes({ operations: { simulator, cook, timers } }: ApiContext): Route[] {
  return [
    route('post', '/api/v1/simulate/start', {
      summary: 'Start an emulated iGrill',
      body: z.object({ speed: numeric(z.number()).default(10), probes: numeric(z.number()).default(4) }),
      reply: ok.extend({ deviceAddress: z.string(), speed: z.number(), probes: z.int() }),
      handle: async ({ body }) => ({
        ...OK,
        deviceAddress: SIMULATOR_ADDRESS,
        ...(await simulator.start(body.speed, body.probes)),
      }),
    }),
    route('post', '/api/v1/simulate/stop', {
      summary: 'Stop the emulated iGrill',
      reply: ok.extend({ readings: z.int() }),
      handle: async () => ({ ...OK, readings: await simulator.stop() }),
    }),
    route('get', '/api/v1/simulate/status', {
      summary: 'Whether the emulated iGrill is running',
      reply: z.object({ running: z.boolean(), address: z.string() }),
      handle: () => ({ running: simulator.running, address: SIMULATOR_ADDRESS }),
    }),
    route('post', '/api/v1/simulate/probe-timer', {
      summary: 'Command a timer of the emulated iGrill',
      body: timerIn,
      reply: ok.extend({ row: timerRowShape }),
      status: (code) => (code === 'no_active_session' || code === 'rate_limited' ? undefined : 400),
      handle: ({ body }) => {
        const timer = timers.commandOfProbe(timerCommand(SIMULATOR_ADDRESS, body));
        return { ...OK, row: timerRow(cook.current?.id ?? '', timer) };
      },
    }),
  ];
}
