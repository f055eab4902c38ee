// The disc does not check a value, and a bad one can hang it until its cell is pulled.
// So where sources disagree on a range, the narrower one stands here. The firmware update command is left out.
import { SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import type { CommandContext, CommandResult, CommandValues, DeviceCommand } from '../command.ts';
import { ask, isLocked, type Patience, pastTheLock, setLocked } from './exchange.ts';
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
  text,
} from './fields.ts';
import { downloadLog, LOG_SILENCE_MS } from './log.ts';
import { type SeriesName, seriesOf } from './protocol.ts';

type Heading = Omit<DeviceCommand, 'run' | 'fields'> & Partial<Pick<DeviceCommand, 'fields'>>;

interface TextCommand extends Heading {
  /** What is written. Throws a `Refusal` for values that the fields let through. */
  readonly send: string | ((values: CommandValues, context: CommandContext) => string);
  readonly patience?: (values: CommandValues) => Patience;
  /** The command takes the password away, so the disc is not locked again. */
  readonly endsLock?: boolean;
}

const passwordIn = ({ password }: CommandValues): string | undefined => (password ? String(password) : undefined);

const textCommand = ({ send, patience, endsLock, fields = [], ...heading }: TextCommand): DeviceCommand => ({
  ...heading,
  fields: [...fields, PASSWORD_IF_LOCKED],
  async run(context, values) {
    const command = typeof send === 'string' ? send : send(values, context);
    return pastTheLock(context, passwordIn(values), () => ask(context, command, patience?.(values)), !endsLock);
  },
});

const lockCommand = (heading: Heading, locked: boolean): DeviceCommand => ({
  ...heading,
  fields: [PASSWORD],
  async run(context, { password }) {
    if ((await isLocked(context)) !== locked) return setLocked(context, String(password), locked);
    throw new Refusal('device_failed', locked ? 'the disc is locked already' : 'the disc is not locked');
  },
});

/** The letter by which commands name a series, which the disc must have. */
function letterOf(series: unknown, { model }: CommandContext, field: string): string {
  const kept = seriesOf(model);
  if (kept.some((name) => name === series)) return String(series).charAt(0);
  throw new Refusal('invalid_payload', `this disc measures only ${kept.join(', ')}`, `values.${field}`);
}

function alarmCommand({ alarm, quantity, when, limit }: CommandValues, context: CommandContext): string {
  if (quantity === 'humidity' && (Number(limit) < 0 || Number(limit) > 100)) {
    throw new Refusal('invalid_payload', 'a humidity must be from 0 to 100', 'values.limit');
  }
  return `*alrm${alarm}${letterOf(quantity, context, 'quantity')}${when === 'above' ? '>' : '<'}${limit}`;
}

function dateCommand({ date }: CommandValues): string {
  const iso = String(date).replace(' ', 'T');
  // A day past the month's end rolls over, and so comes back changed.
  if (!new Date(`${iso}Z`).toJSON()?.startsWith(iso))
    throw new Refusal('invalid_payload', 'no such time', 'values.date');
  return `*d${iso.replace(/\D/g, '').slice(2)}`;
}

async function logCommand(context: CommandContext, values: CommandValues): Promise<CommandResult> {
  const only = values.series as SeriesName | undefined;
  const result = await pastTheLock(context, passwordIn(values), () => downloadLog(context, only));
  if (!result.log) throw new Refusal('device_failed', ['the disc sent no log', ...result.lines].join(': '));
  return result;
}

const SERIES = text('Series', 'Messreihe');
const QUANTITIES = { temperature: TEMPERATURE, humidity: HUMIDITY, dewPoint: DEW_POINT };
const ERASES_LOG = text('The log on the disc is erased.', 'Der Verlauf auf dem Sensor wird gelöscht.');
const POWER_CODES: Record<string, number> = { high: 0, medium: 1, low: 2 };

const TEXT_COMMANDS: TextCommand[] = [
  { id: 'showSettings', title: text('Show settings', 'Einstellungen anzeigen'), send: '*info' },
  { id: 'showStatistics', title: text('Show statistics', 'Statistik anzeigen'), send: '*tell' },
  { id: 'showBattery', title: text('Show battery', 'Batterie anzeigen'), send: '*batt' },
  { id: 'showAlarms', title: text('Show alarms', 'Alarme anzeigen'), send: '*alrmi' },
  {
    id: 'showLog',
    title: text('Show the log as text', 'Verlauf als Text anzeigen'),
    fields: [choice('series', SERIES, QUANTITIES)],
    send: ({ series }, context) => `*logger${letterOf(series, context, 'series')}`,
    patience: () => ({ silenceMs: LOG_SILENCE_MS }),
  },
  { id: 'blink', title: text('Flash the light', 'Blinken'), send: '*blink' },
  {
    id: 'streamReadings',
    title: text('Take readings twice a second', 'Zweimal pro Sekunde messen'),
    fields: [seconds(1, 60)],
    send: '*bur',
    patience: (values) => ({ totalMs: Number(values.seconds) * SECOND }),
  },
  { id: 'setName', title: text('Set the name', 'Namen setzen'), fields: [NAME], send: ({ name }) => `*nam${name}` },
  {
    id: 'setUnit',
    title: text('Set the unit', 'Einheit setzen'),
    fields: [choice('unit', text('Unit', 'Einheit'), { C: text('°C'), F: text('°F') })],
    send: ({ unit }) => (unit === 'F' ? '*unitsf' : '*unitsc'),
  },
  {
    id: 'setLogInterval',
    title: text('Set the logging interval', 'Speicherintervall setzen'),
    warning: ERASES_LOG,
    fields: [seconds(60, 43200)],
    send: (values) => `*lint${values.seconds}`,
  },
  {
    id: 'setSampleInterval',
    title: text('Set the measuring interval', 'Messintervall setzen'),
    fields: [seconds(2, 43200)],
    send: (values) => `*sint${values.seconds}`,
  },
  {
    id: 'setReferenceDate',
    title: text('Set the start of the log', 'Beginn des Verlaufs setzen'),
    fields: [DATE],
    send: dateCommand,
  },
  {
    id: 'setTransmitPower',
    title: text('Set the transmit power', 'Sendeleistung setzen'),
    fields: [
      choice('power', text('Power', 'Leistung'), { high: text('+4 dBm'), medium: text('0 dBm'), low: text('-4 dBm') }),
    ],
    send: ({ power }) => `*txp${POWER_CODES[String(power)]}`,
  },
  {
    id: 'setAdvertisingInterval',
    title: text('Set the advertising interval', 'Sendeintervall setzen'),
    fields: [
      choice(
        'milliseconds',
        text('Interval', 'Intervall'),
        Object.fromEntries([100, 300, 600, 1000].map((ms) => [ms, text(`${ms} ms`)])),
      ),
    ],
    send: ({ milliseconds }) => `*sadv${milliseconds}`,
  },
  {
    id: 'setAdvertisingTimeout',
    title: text('Set the advertising time after a button press', 'Sendedauer nach Tastendruck setzen'),
    fields: [seconds(10, 3600)],
    send: (values) => `*ato${values.seconds}`,
  },
  {
    id: 'setAlarm',
    title: text('Count breaches of a limit', 'Grenzwertverletzungen zählen'),
    fields: [
      integer('alarm', text('Alarm'), 1, 2),
      choice('quantity', text('Quantity', 'Messgröße'), QUANTITIES),
      choice('when', text('When', 'Wenn'), { above: text('Above', 'Über'), below: text('Below', 'Unter') }),
      integer('limit', text("Limit, in the disc's unit or %", 'Grenze, in der Einheit des Sensors oder %'), -40, 170),
    ],
    send: alarmCommand,
  },
  {
    id: 'calibrateTemperature',
    title: text('Calibrate the temperature', 'Temperatur kalibrieren'),
    fields: [integer('offset', text("Offset, in the disc's unit", 'Korrektur, in der Einheit des Sensors'), -20, 20)],
    send: ({ offset }) => `*ct${offset}`,
  },
  {
    id: 'calibrateHumidity',
    title: text('Calibrate the humidity', 'Luftfeuchte kalibrieren'),
    fields: [integer('offset', text('Offset, in %', 'Korrektur, in %'), -20, 20)],
    send: ({ offset }, context) => `*c${letterOf('humidity', context, 'offset')}${offset}`,
  },
  {
    id: 'setGroup',
    title: text('Set the group', 'Gruppe setzen'),
    fields: [integer('group', text('Group', 'Gruppe'), 0, 255)],
    send: ({ group }) => `*id${group}`,
  },
  { id: 'toggleButtonLock', title: text('Lock or unlock the button', 'Taste sperren oder freigeben'), send: '*bd' },
  {
    id: 'startFlightMode',
    title: text('Turn flight mode on', 'Flugmodus einschalten'),
    warning: text(
      'After 5 minutes the disc stops sending until its button is pressed.',
      'Nach 5 Minuten sendet der Sensor nicht mehr, bis seine Taste gedrückt wird.',
    ),
    send: '*airon',
  },
  { id: 'endFlightMode', title: text('Turn flight mode off', 'Flugmodus ausschalten'), send: '*airoff' },
  {
    id: 'clearAlarms',
    title: text('Clear the alarms', 'Alarme löschen'),
    warning: text('Both alarms on the disc are erased.', 'Beide Alarme auf dem Sensor werden gelöscht.'),
    send: '*alrmclr',
  },
  { id: 'clearLog', title: text('Erase the log', 'Verlauf löschen'), warning: ERASES_LOG, send: '*clr' },
  {
    id: 'factoryReset',
    title: text('Reset to factory settings', 'Auf Werkseinstellungen zurücksetzen'),
    warning: text(
      'The log and all settings on the disc are erased.',
      'Der Verlauf und alle Einstellungen auf dem Sensor werden gelöscht.',
    ),
    send: '*rboot',
    endsLock: true,
  },
];

const LOCK_WARNING = text(
  'Without this password the disc takes no command and gives no log. Pitwatch does not keep it.',
  'Ohne dieses Passwort nimmt der Sensor keine Befehle an und gibt keinen Verlauf aus. Pitwatch speichert es nicht.',
);

export const TEMPO_DISC_COMMANDS: readonly DeviceCommand[] = [
  {
    id: 'downloadLog',
    title: text('Download the log', 'Verlauf herunterladen'),
    fields: [
      {
        ...choice('series', text('Only this series', 'Nur diese Messreihe'), { ...QUANTITIES, pressure: PRESSURE }),
        optional: true,
      },
      PASSWORD_IF_LOCKED,
    ],
    run: logCommand,
  },
  ...TEXT_COMMANDS.map(textCommand),
  lockCommand({ id: 'lock', title: text('Lock with a password', 'Mit Passwort sperren'), warning: LOCK_WARNING }, true),
  lockCommand({ id: 'unlock', title: text('Remove the password', 'Passwort entfernen') }, false),
];
