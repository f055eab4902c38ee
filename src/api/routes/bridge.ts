import * as z from 'zod';
import { timestampOrNull } from '../../common/timestamp.ts';
import { english } from '../../locales/catalogue.ts';
import type { Message } from '../../locales/message.ts';
import { BRIDGE_DEVICE_STATES, type BridgeDevice, type BridgeValue } from '../../operations/bridge.ts';
import type { ApiContext } from '../context.ts';
import { type Route, route } from '../http/route.ts';
import { OK, ok } from '../views/common.ts';
import { messageSchema } from '../views/message.ts';
import { healthSchema } from '../views/state.ts';

const value = z.object({
  name: z.string(),
  topic: z.string(),
  payload: z.string().nullable(),
  at: z.string().nullable(),
});

const characteristic = value.extend({
  uuid: z.string(),
  service: z.string(),
  serviceUuid: z.string(),
  properties: z.array(z.enum(['read', 'write', 'writeWithoutResponse', 'notify', 'indicate'])).readonly(),
  encoding: z.union([z.literal('hex'), z.array(z.string()).readonly()]).describe('hex, or the types of its fields'),
  getTopic: z.string().nullable(),
  setTopic: z.string().nullable(),
  error: z.string().nullable(),
  errorText: messageSchema.nullable(),
});

const deviceSchema = z.object({
  address: z.string(),
  name: z.string().nullable(),
  rssi: z.number().nullable(),
  heardAt: z.string().nullable(),
  state: z.enum(BRIDGE_DEVICE_STATES).describe('heard: not on the lists. idle: connected to on demand'),
  error: z.string().nullable(),
  errorText: messageSchema.nullable(),
  adopted: z.boolean(),
  beacon: z.object({ type: z.string(), locked: z.boolean(), values: z.array(value) }).nullable(),
  characteristics: z.array(characteristic),
});

const bridgeSchema = z.object({
  health: healthSchema.shape.bridge,
  name: z.string().nullable().describe("The first part of the bridge's own topics"),
  warnings: z.array(z.string()).readonly(),
  warningsText: z.array(messageSchema).readonly(),
  devices: z.array(deviceSchema),
});

export type BridgeDeviceJson = z.output<typeof deviceSchema>;
export type BridgeJson = z.output<typeof bridgeSchema>;

const oneDevice = z.object({ device: deviceSchema });
const ref = z.strictObject({ service: z.string(), characteristic: z.string() });

const valueView = <T extends BridgeValue>(value: T): Omit<T, 'at'> & { at: string | null } => ({
  ...value,
  at: timestampOrNull(value.at),
});

const errorView = (text: Message | null): Pick<BridgeDeviceJson, 'error' | 'errorText'> => ({
  error: text && english(text),
  errorText: text,
});

const deviceView = ({ heardAt, beacon, characteristics, ...device }: BridgeDevice): BridgeDeviceJson => ({
  ...device,
  ...errorView(device.error),
  heardAt: timestampOrNull(heardAt),
  beacon: beacon && { ...beacon, values: beacon.values.map(valueView) },
  characteristics: characteristics.map((each) => ({ ...valueView(each), ...errorView(each.error) })),
});

export function bridgeRoutes({ operations: { bridge } }: ApiContext): Route[] {
  const status = (): BridgeJson => {
    const { name, warnings, devices } = bridge.status();
    return {
      health: bridge.health.current,
      name,
      warnings: warnings.map((warning) => english(warning)),
      warningsText: warnings,
      devices: devices.map(deviceView),
    };
  };
  const reply = (address: string): z.output<typeof oneDevice> => ({
    device: deviceView(bridge.commands.device(address)),
  });
  return [
    route('get', '/api/v1/bridge', {
      summary: 'The BLE-to-MQTT bridge, with every device that it hears, their values and their topics',
      reply: bridgeSchema,
      handle: status,
    }),
    route('post', '/api/v1/bridge/restart', {
      summary: 'Restart the bridge, which reads its file again. A cook is not touched',
      reply: bridgeSchema,
      handle: () => bridge.restart().then(status),
    }),
    route('get', '/api/v1/bridge/devices/{address}', {
      summary: 'One device of the bridge',
      reply: oneDevice,
      handle: ({ params }) => reply(params.address),
    }),
    route('delete', '/api/v1/bridge/devices/{address}', {
      summary: "Forget a device's pairing, and a beacon's entities",
      reply: ok,
      handle: ({ params }) => bridge.commands.forget(params.address).then(() => OK),
    }),
    route('post', '/api/v1/bridge/devices/{address}/read', {
      summary: 'Read a characteristic, named as in its topic, and publish the value',
      body: ref,
      reply: oneDevice,
      handle: ({ params, body }) => bridge.commands.read(params.address, body).then(() => reply(params.address)),
    }),
    route('post', '/api/v1/bridge/devices/{address}/write', {
      summary: 'Write a characteristic. The payload is that of its Set topic',
      body: ref.extend({ payload: z.string() }),
      reply: oneDevice,
      handle: ({ params, body }) =>
        bridge.commands.write(params.address, body, body.payload).then(() => reply(params.address)),
    }),
    route('post', '/api/v1/bridge/devices/{address}/pair', {
      summary: "Pair with a device, with this passkey or else the file's",
      body: z.strictObject({ passkey: z.int().min(0).max(999_999).optional() }),
      reply: oneDevice,
      handle: ({ params, body }) =>
        bridge.commands.pair(params.address, body.passkey).then(() => reply(params.address)),
    }),
    route('post', '/api/v1/bridge/devices/{address}/adopt', {
      summary: 'Give a beacon entities in Home Assistant. One that sends a temperature can then join a cook',
      reply: oneDevice,
      handle: ({ params }) => {
        bridge.commands.adopt(params.address);
        return reply(params.address);
      },
    }),
  ];
}
