// The disc does not check a value, and a bad one can hang it until its cell is pulled.
// So where sources disagree on a range, the narrower one stands here. The firmware update command is left out.

import { SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import { type CommandContext, type CommandResult, type CommandValues, type DeviceCommand, text } from '../command.ts';
import { ask, isLocked, type ReplyLimits, setLocked, withUnlock } from './exchange.ts';
import {
  choice,
  DATE,
  DEW_POINT,
  HUMIDITY,
  integer,
  NAME,
  PASSWORD,
  PASSWORD_IF_LOCKED,
  PRESSURE,
  seconds,
  TEMPERATURE,
} from './fields.ts';
import { downloadLog, LOG_SILENCE_MS, measuresOnly } from './log.ts';
import { type SeriesName, seriesOf } from './protocol.ts';

type Heading = Omit<DeviceCommand, 'run' | 'fields'> & Partial<Pick<DeviceCommand, 'fields'>>;

interface TextCommand extends Heading {
  /** What is written. Throws a `Refusal` for values that the fields let through. */
  readonly send: string | ((values: CommandValues, context: CommandContext) => string);
  readonly limits?: (values: CommandValues) => ReplyLimits;
  /** The command takes the password away, so the disc is not locked again. */
  readonly endsLock?: boolean;
}

const passwordIn = ({ password }: CommandValues): string | undefined => (password ? String(password) : undefined);

const textCommand = ({ send, limits, endsLock, fields = [], ...heading }: TextCommand): DeviceCommand => ({
  ...heading,
  fields: [...fields, PASSWORD_IF_LOCKED],
  async run(context, values) {
    const command = typeof send === 'string' ? send : send(values, context);
    return withUnlock(context, passwordIn(values), () => ask(context, command, limits?.(values)), !endsLock);
  },
});

const lockCommand = (heading: Heading, locked: boolean): DeviceCommand => ({
  ...heading,
  fields: [PASSWORD],
  async run(context, { password }) {
    if ((await isLocked(context)) !== locked) return setLocked(context, String(password), locked);
    throw new Refusal('device_failed', msg(locked ? 'command.refusal.lockedAlready' : 'command.refusal.notLocked'));
  },
});

/** The letter by which commands name a series, which the disc must have. */
function letterOf(series: unknown, { model }: CommandContext, field: string): string {
  const kept = seriesOf(model);
  if (kept.some((name) => name === series)) return String(series).charAt(0);
  throw measuresOnly(kept, field);
}

function alarmCommand({ alarm, quantity, when, limit }: CommandValues, context: CommandContext): string {
  if (quantity === 'humidity' && (Number(limit) < 0 || Number(limit) > 100)) {
    throw new Refusal('invalid_payload', msg('command.refusal.humidityRange'), 'values.limit');
  }
  return `*alrm${alarm}${letterOf(quantity, context, 'quantity')}${when === 'above' ? '>' : '<'}${limit}`;
}

function dateCommand({ date }: CommandValues): string {
  const iso = String(date).replace(' ', 'T');
  // A day past the month's end rolls over, and so comes back changed.
  if (!new Date(`${iso}Z`).toJSON()?.startsWith(iso))
    throw new Refusal('invalid_payload', msg('command.refusal.noSuchTime'), 'values.date');
  return `*d${iso.replace(/\D/g, '').slice(2)}`;
}

async function logCommand(context: CommandContext, values: CommandValues): Promise<CommandResult> {
  const only = values.series as SeriesName | undefined;
  const result = await withUnlock(context, passwordIn(values), () => downloadLog(context, only));
  if (result.log) return result;
  const reply = result.lines.join(': ');
  const cause = reply ? msg('command.refusal.noLogButReply', { reply }) : msg('command.refusal.noLog');
  const { warning } = result;
  throw new Refusal('device_failed', warning ? msg('command.refusal.withWarning', { cause, warning }) : cause);
}

const SERIES = text('command.label.series');
const QUANTITIES = { temperature: TEMPERATURE, humidity: HUMIDITY, dewPoint: DEW_POINT };
const ERASES_LOG = text('command.warning.erasesLog');
const POWER_CODES: Record<string, number> = { high: 0, medium: 1, low: 2 };

const TEXT_COMMANDS: TextCommand[] = [
  { id: 'showSettings', title: text('command.title.showSettings'), send: '*info' },
  { id: 'showStatistics', title: text('command.title.showStatistics'), send: '*tell' },
  { id: 'showBattery', title: text('command.title.showBattery'), send: '*batt' },
  { id: 'showAlarms', title: text('command.title.showAlarms'), send: '*alrmi' },
  {
    id: 'showLog',
    title: text('command.title.showLog'),
    fields: [choice('series', SERIES, QUANTITIES)],
    send: ({ series }, context) => `*logger${letterOf(series, context, 'series')}`,
    limits: () => ({ silenceMs: LOG_SILENCE_MS }),
  },
  { id: 'blink', title: text('command.title.blink'), send: '*blink' },
  {
    id: 'streamReadings',
    title: text('command.title.streamReadings'),
    fields: [seconds(1, 60)],
    send: '*bur',
    limits: (values) => ({ totalMs: Number(values.seconds) * SECOND }),
  },
  { id: 'setName', title: text('command.title.setName'), fields: [NAME], send: ({ name }) => `*nam${name}` },
  {
    id: 'setUnit',
    title: text('command.title.setUnit'),
    fields: [
      choice('unit', text('command.label.unit'), {
        C: text('command.label.degrees', { unit: 'C' }),
        F: text('command.label.degrees', { unit: 'F' }),
      }),
    ],
    send: ({ unit }) => (unit === 'F' ? '*unitsf' : '*unitsc'),
  },
  {
    id: 'setLogInterval',
    title: text('command.title.setLogInterval'),
    warning: ERASES_LOG,
    fields: [seconds(60, 43200)],
    send: (values) => `*lint${values.seconds}`,
  },
  {
    id: 'setSampleInterval',
    title: text('command.title.setSampleInterval'),
    fields: [seconds(2, 43200)],
    send: (values) => `*sint${values.seconds}`,
  },
  {
    id: 'setReferenceDate',
    title: text('command.title.setReferenceDate'),
    fields: [DATE],
    send: dateCommand,
  },
  {
    id: 'setTransmitPower',
    title: text('command.title.setTransmitPower'),
    fields: [
      choice('power', text('command.label.power'), {
        high: text('command.label.dBm', { value: '+4' }),
        medium: text('command.label.dBm', { value: '0' }),
        low: text('command.label.dBm', { value: '-4' }),
      }),
    ],
    send: ({ power }) => `*txp${POWER_CODES[String(power)]}`,
  },
  {
    id: 'setAdvertisingInterval',
    title: text('command.title.setAdvertisingInterval'),
    fields: [
      choice(
        'milliseconds',
        text('command.label.interval'),
        Object.fromEntries([100, 300, 600, 1000].map((ms) => [ms, text('command.label.milliseconds', { value: ms })])),
      ),
    ],
    send: ({ milliseconds }) => `*sadv${milliseconds}`,
  },
  {
    id: 'setAdvertisingTimeout',
    title: text('command.title.setAdvertisingTimeout'),
    fields: [seconds(10, 3600)],
    send: (values) => `*ato${values.seconds}`,
  },
  {
    id: 'setAlarm',
    title: text('command.title.setAlarm'),
    fields: [
      integer('alarm', text('command.label.alarm'), 1, 2),
      choice('quantity', text('command.label.quantity'), QUANTITIES),
      choice('when', text('command.label.when'), {
        above: text('command.label.above'),
        below: text('command.label.below'),
      }),
      integer('limit', text('command.label.limit'), -40, 170),
    ],
    send: alarmCommand,
  },
  {
    id: 'calibrateTemperature',
    title: text('command.title.calibrateTemperature'),
    fields: [integer('offset', text('command.label.temperatureOffset'), -20, 20)],
    send: ({ offset }) => `*ct${offset}`,
  },
  {
    id: 'calibrateHumidity',
    title: text('command.title.calibrateHumidity'),
    fields: [integer('offset', text('command.label.humidityOffset'), -20, 20)],
    send: ({ offset }, context) => `*c${letterOf('humidity', context, 'offset')}${offset}`,
  },
  {
    id: 'setGroup',
    title: text('command.title.setGroup'),
    fields: [integer('group', text('command.label.group'), 0, 255)],
    send: ({ group }) => `*id${group}`,
  },
  { id: 'toggleButtonLock', title: text('command.title.toggleButtonLock'), send: '*bd' },
  {
    id: 'startFlightMode',
    title: text('command.title.startFlightMode'),
    warning: text('command.warning.flightMode'),
    send: '*airon',
  },
  { id: 'endFlightMode', title: text('command.title.endFlightMode'), send: '*airoff' },
  {
    id: 'clearAlarms',
    title: text('command.title.clearAlarms'),
    warning: text('command.warning.erasesAlarms'),
    send: '*alrmclr',
  },
  { id: 'clearLog', title: text('command.title.clearLog'), warning: ERASES_LOG, send: '*clr' },
  {
    id: 'factoryReset',
    title: text('command.title.factoryReset'),
    warning: text('command.warning.erasesAll'),
    send: '*rboot',
    endsLock: true,
  },
];

const LOCK_WARNING = text('command.warning.lock');

export const TEMPO_DISC_COMMANDS: readonly DeviceCommand[] = [
  {
    id: 'downloadLog',
    title: text('command.title.downloadLog'),
    fields: [
      {
        ...choice('series', text('command.label.onlySeries'), { ...QUANTITIES, pressure: PRESSURE }),
        optional: true,
      },
      PASSWORD_IF_LOCKED,
    ],
    run: logCommand,
  },
  ...TEXT_COMMANDS.map(textCommand),
  lockCommand({ id: 'lock', title: text('command.title.lock'), warning: LOCK_WARNING }, true),
  lockCommand({ id: 'unlock', title: text('command.title.unlock') }, false),
];
