import type { CommandField, Text } from '../command.ts';

export const text = (en: string, de = en): Text => ({ en, de });

export const integer = (name: string, label: Text, min: number, max: number): CommandField => ({
  kind: 'integer',
  name,
  label,
  min,
  max,
});

export const choice = (name: string, label: Text, options: Record<string, Text>): CommandField => ({
  kind: 'choice',
  name,
  label,
  options: Object.entries(options).map(([value, label]) => ({ value, label })),
});

export const seconds = (min: number, max: number): CommandField =>
  integer('seconds', text('Seconds', 'Sekunden'), min, max);

export const TEMPERATURE = text('Temperature', 'Temperatur');
export const HUMIDITY = text('Humidity', 'Luftfeuchte');
export const DEW_POINT = text('Dew point', 'Taupunkt');
export const PRESSURE = text('Pressure', 'Luftdruck');

export const PASSWORD: CommandField = {
  kind: 'text',
  name: 'password',
  label: text('Password', 'Passwort'),
  pattern: '^[!-~]{4}$',
  hint: text('4 characters, without spaces or accents', '4 Zeichen, ohne Leerzeichen und Umlaute'),
  secret: true,
};

export const PASSWORD_IF_LOCKED: CommandField = {
  ...PASSWORD,
  label: text('Password, if the disc is locked', 'Passwort, falls der Sensor gesperrt ist'),
  optional: true,
};

export const NAME: CommandField = {
  kind: 'text',
  name: 'name',
  label: text('Name'),
  pattern: '^[A-Za-z0-9 _\\-]{1,8}$',
  hint: text('Up to 8 letters or digits, without accents', 'Bis zu 8 Buchstaben oder Ziffern, ohne Umlaute'),
};

/** The disc keeps yymmddhhmm as one 32-bit number, which ends with 2042. */
export const DATE: CommandField = {
  kind: 'text',
  name: 'date',
  label: text('Time of the first record', 'Zeit des ersten Eintrags'),
  pattern: '^20([0-3]\\d|4[0-2])-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d$',
  hint: text('As 2030-06-21 18:30, up to the year 2042', 'Wie 2030-06-21 18:30, bis zum Jahr 2042'),
};
