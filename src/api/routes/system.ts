import * as z from 'zod';
import { timestamp } from '../../common/timestamp.ts';
import type { Advertisement } from '../../radio/radio.ts';
import { withoutSecrets } from '../../settings/settings.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route, Streamed } from '../http/route.ts';
import { OK, ok } from '../views/common.ts';
import * as views from '../views/state.ts';

const currentPreferences = z.object({ preferences: views.preferencesSchema });

/** As `pitwatch decode` reads it. */
const frameOf = ({ address, name, rssi, serviceUuids, manufacturerData, serviceData }: Advertisement): object => ({
  kind: 'advertisement',
  address,
  localName: name,
  rssi,
  serviceUuids,
  manufacturerData: manufacturerData.map((entry) => entry.toString('hex')),
  serviceData: Object.fromEntries([...serviceData].map(([uuid, value]) => [uuid, value.toString('hex')])),
});

function diagnosticsOf(context: ApiContext): object {
  const { operations, settings, clock } = context;
  const { server, health, devices, otherDevices, alerts } = views.stateView(context);
  return {
    at: timestamp(clock.now()),
    server: { ...server, node: process.version, platform: `${process.platform} ${process.arch}` },
    settings: withoutSecrets(settings),
    logLevels: operations.system.logLevels(),
    health,
    alerts,
    devices: [...devices, ...otherDevices],
    frames: operations.devices.unknownDevices().map(frameOf),
  };
}

export function systemRoutes(context: ApiContext): Route[] {
  const { preferences, home, system } = context.operations;
  return [
    route('get', '/api/v1/state', {
      summary: "Everything about the present. The WebSocket's subscribe_request keeps it current",
      reply: views.stateSchema,
      handle: () => views.stateView(context),
    }),
    route('get', '/api/v1/health', {
      summary: 'How Bluetooth, the broker, Home Assistant and the database are doing, and how to mend each',
      reply: views.healthSchema,
      handle: () => system.health(),
    }),
    route('get', '/api/v1/diagnostics', {
      summary: 'A report without secrets, with the frames of devices that were seen but not understood',
      reply: z.record(z.string(), z.unknown()),
      handle: () =>
        new Streamed(
          'application/json',
          [JSON.stringify(diagnosticsOf(context), null, 2)],
          'pitwatch-diagnostics.json',
        ),
    }),
    route('get', '/api/v1/preferences', {
      summary: 'The unit, notifications and retention',
      reply: currentPreferences,
      handle: () => ({ preferences: preferences.current }),
    }),
    route('patch', '/api/v1/preferences', {
      summary: 'Change preferences. What is left out stays',
      body: z
        .strictObject({
          unit: views.preferencesSchema.shape.unit,
          notifications: views.notificationsSchema.partial(),
          retention: views.retentionSchema.partial(),
        })
        .partial(),
      reply: currentPreferences,
      handle: ({ body }) => ({ preferences: preferences.update(body) }),
    }),
    route('post', '/api/v1/notifications/test', {
      summary: 'Send a test alarm to everyone who would get a real one',
      reply: z.object({ services: z.array(z.string()) }),
      handle: async () => ({ services: await home.sendTestAlarm() }),
    }),
    route('post', '/api/v1/watchdog', {
      summary: "Turn the Supervisor's watchdog on",
      reply: ok,
      handle: async () => {
        await home.enableWatchdog();
        return OK;
      },
    }),
  ];
}
