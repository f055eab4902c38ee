import { type CommandField, type Text, text } from '../command.ts';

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
  integer('seconds', text('command.label.seconds'), min, max);

export const TEMPERATURE = text('command.label.temperature');
export const HUMIDITY = text('command.label.humidity');
export const DEW_POINT = text('command.label.dewPoint');
export const PRESSURE = text('command.label.pressure');

export const PASSWORD: CommandField = {
  kind: 'text',
  name: 'password',
  label: text('command.label.password'),
  pattern: '^[!-~]{4}$',
  hint: text('command.hint.password'),
  secret: true,
};

export const PASSWORD_IF_LOCKED: CommandField = {
  ...PASSWORD,
  label: text('command.label.passwordIfLocked'),
  optional: true,
};

export const NAME: CommandField = {
  kind: 'text',
  name: 'name',
  label: text('command.label.name'),
  pattern: '^[A-Za-z0-9 _\\-]{1,8}$',
  hint: text('command.hint.name'),
};

/** The disc keeps yymmddhhmm as one 32-bit number, which ends with 2042. */
export const DATE: CommandField = {
  kind: 'text',
  name: 'date',
  label: text('command.label.date'),
  pattern: '^20([0-3]\\d|4[0-2])-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d$',
  hint: text('command.hint.date'),
};
