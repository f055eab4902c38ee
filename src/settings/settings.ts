import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { SetupError, textOf } from '../common/errors.ts';
import { type Message, msg } from '../locales/message.ts';
import {
  type Definition,
  flagName,
  optionName,
  SCHEMA,
  SETTING_NAMES,
  type SettingName,
  type SettingValues,
  variableName,
} from './schema.ts';

export interface Settings extends SettingValues {
  readonly bindAddress: string;
  readonly dbPath: string;
  /** Set by the Supervisor, so it also tells that this is the add-on. */
  readonly supervisorToken: string | null;
  /** What was wrong with the settings, but not wrong enough to stop for. */
  readonly warnings: readonly Message[];
}

export type Flags = Partial<Record<SettingName, string | boolean>>;
type Environment = Readonly<Record<string, string | undefined>>;

const ORIGINAL_DB_PATH = '/data/igrill.db';

/** Flags beat the environment, which beats add-on options, which beat defaults. */
export function loadSettings(flags: Flags, env: Environment): Settings {
  const warnings = unusedVariableWarnings(env);
  const supervisorToken = env.SUPERVISOR_TOKEN || null;

  const resolve = (name: SettingName, options: Record<string, unknown>): unknown => {
    const definition: Definition = SCHEMA[name];
    const originalName = variableName(name, 'IGRILL');
    const sources: [string | Message, unknown][] = [
      [flagName(name), flags[name]],
      [variableName(name), env[variableName(name)]],
      [originalName, definition.original ? env[originalName] : undefined],
      [msg('setting.option', { name: optionName(name) }), options[optionName(name)]],
    ];
    const [source, given] = sources.find(([, value]) => String(value ?? '').trim() !== '') ?? [];
    if (source === undefined) return definition.fallback;
    const text = definition.secret ? String(given) : String(given).trim();
    const value = definition.kind.parse(text);
    if (value !== undefined) return value;

    const { expected } = definition.kind;
    const problem = definition.secret
      ? msg('setting.invalidSecret', { source, expected })
      : msg('setting.invalid', { source, expected, given: text });
    if (source !== originalName) throw new SetupError(problem);
    const substitute = definition.kind.nearest?.(text) ?? definition.fallback;
    warnings.push(
      substitute === null
        ? msg('setting.usingDefault', { problem })
        : msg('setting.usingValue', { problem, value: String(substitute) }),
    );
    return substitute;
  };

  const options = supervisorToken ? readOptions(String(resolve('optionsFile', {}))) : {};
  const values = Object.fromEntries(SETTING_NAMES.map((name) => [name, resolve(name, options)])) as SettingValues;
  if (values.bridgeDevices.length > 0 && !values.bridge && !values.bridgeFile) {
    warnings.push(msg('setting.bridgeOff'));
  }
  requireTogether(values, 'haUrl', 'haToken');
  requireTogether(values, 'mqttCertFile', 'mqttKeyFile');
  return {
    ...values,
    bindAddress: values.bindAddress ?? (values.sessionToken || supervisorToken ? '0.0.0.0' : '127.0.0.1'),
    dbPath: values.dbPath ?? defaultDbPath(values.demo, supervisorToken !== null, env),
    supervisorToken,
    warnings,
  };
}

function readOptions(path: string): Record<string, unknown> {
  if (!existsSync(path)) return {};
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8')) };
  } catch (error) {
    // The parser's own message would quote the file, passwords included.
    const cause = error instanceof SyntaxError ? msg('setting.notJson') : textOf(error);
    throw new SetupError(msg('setting.unreadableOptions', { path, cause }));
  }
}

function requireTogether(values: SettingValues, first: SettingName, second: SettingName): void {
  if ((values[first] === null) === (values[second] === null)) return;
  throw new SetupError(msg('setting.bothOrNeither', { first: variableName(first), second: variableName(second) }));
}

function defaultDbPath(demo: boolean, addon: boolean, env: Environment): string {
  if (demo) return ':memory:';
  if (addon) return '/data/pitwatch.db';
  if (existsSync(ORIGINAL_DB_PATH)) return ORIGINAL_DB_PATH;
  return join(env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'pitwatch', 'pitwatch.db');
}

function unusedVariableWarnings(env: Environment): Message[] {
  const given = Object.keys(env).filter((name) => env[name]);
  const known = new Set(SETTING_NAMES.map((name) => variableName(name)));
  const warnings = given
    .filter((name) => name.startsWith('PITWATCH_') && !known.has(name))
    .map((name) => msg('setting.unknown', { name }));
  if (given.some((name) => /^IGRILL_APNS_(?!USE_SANDBOX)/.test(name))) {
    warnings.push(msg('setting.apnsIgnored'));
  }
  return warnings;
}

/** The settings as they may be shown to others. */
export function withoutSecrets(settings: Settings): Record<string, unknown> {
  const shown = (name: SettingName): unknown => (SCHEMA[name].secret && settings[name] ? '(set)' : settings[name]);
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, shown(name)]));
}
