import { type Message, msg } from '../../locales/message.ts';
import { fullUuid } from '../../radio/uuid.ts';
import { type Model, modelName } from '../model.ts';

export const IBBQ = {
  service: fullUuid('fff0'),
  replies: fullUuid('fff1'),
  login: fullUuid('fff2'),
  readings: fullUuid('fff4'),
  commands: fullUuid('fff5'),
  credentials: Buffer.from('2107060504030201b8220000000000', 'hex'),
  /** In tenths of °C, the limits that turn a side of the alarm off. */
  noLow: -3000,
  noHigh: 3020,
  allSockets: 0xff,
} as const;

/** The first byte of a command or of a reply. */
export const OPCODE = {
  limits: 0x01,
  displayUnit: 0x02,
  silence: 0x04,
  ask: 0x08,
  readings: 0x0b,
  login: 0x21,
  version: 0x23,
  battery: 0x24,
  receipt: 0xff,
} as const;

/** Commands and replies are padded to six bytes. */
export const message = (...bytes: number[]): Buffer => Buffer.concat([Buffer.from(bytes)], 6);

const model = (probes: number, name: Message): Model => ({
  id: `ibbq_${probes}`,
  ...modelName(name),
  probes,
  extras: ['battery'],
  evidence: 'confirmed',
});

/** Many brands sell these, and a unit tells only how many sockets it has. */
export const IBBQ_MODELS: readonly Model[] = [
  model(1, msg('device.model.ibbqSingle')),
  model(2, msg('device.model.ibbq', { probes: 2, example: 'IBT-2X' })),
  model(4, msg('device.model.ibbq', { probes: 4, example: 'IBT-4XS' })),
  model(6, msg('device.model.ibbq', { probes: 6, example: 'IBT-6XS' })),
];

export const modelWith = (sockets: number): Model | null =>
  IBBQ_MODELS.find(({ probes }) => probes === sockets) ?? null;

/** The level at 0 %, 10 % and so on to 100 %. A flat battery still shows 85 % of the full level. */
export const DISCHARGE_CURVE = [5580, 5676, 5759, 5789, 5830, 5882, 5961, 6052, 6172, 6300, 6344] as const;
export const FULL_LEVEL = 6550;
