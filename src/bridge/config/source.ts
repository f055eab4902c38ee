import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { messageOf } from '../../common/errors.ts';
import { Trouble } from '../../common/retry.ts';
import { decodeText, encodingOf } from '../../common/text.ts';
import type { Settings } from '../../settings/settings.ts';
import type { Memory } from '../memory.ts';
import { type BridgeConfig, parseConfig } from './config.ts';
import { addressPattern } from './patterns.ts';
import { brokenFile } from './syntax.ts';

/** All that an ESP32's config partition could hold. */
export const LARGEST_CONFIG_BYTES = 256 * 1024;
const ADD_ON_FOLDER = '/config';

const CONNECTS_TO_ALL =
  "There is no ble.whitelist, so the bridge connects to every device in range but thermometers, your neighbours' " +
  'too. List your own there, or give "whitelist": [] to publish only broadcasts.';

const ENCODING_GUESSED =
  'It is not UTF-8, and is read as Windows-1252. Check names and passwords with accents, or save it as UTF-8.';

export interface LoadedConfig {
  readonly config: BridgeConfig;
  /** The SHA-256 of the config in use. */
  readonly version: string;
  readonly warnings: readonly string[];
  /** The version of the file, if that lets updates over MQTT replace it. */
  readonly replaceable: string | null;
}

export const filePathOf = ({ bridgeFile, supervisorToken }: Settings): string | null =>
  bridgeFile && resolve(supervisorToken ? ADD_ON_FOLDER : '.', bridgeFile);

/** Throws a `Trouble`. Each message begins with `source`. */
export function configFrom(bytes: Buffer, source: string): LoadedConfig {
  try {
    const config = parseConfig(decodeText(bytes));
    const version = createHash('sha256').update(bytes).digest('hex');
    const warnings = [
      ...(encodingOf(bytes) === 'windows-1252' ? [ENCODING_GUESSED] : []),
      ...config.warnings,
      ...(config.devices.whitelist ? [] : [CONNECTS_TO_ALL]),
    ];
    const replaceable = config.acceptsUpdates ? version : null;
    return { config, version, replaceable, warnings: warnings.map((warning) => `${source}: ${warning}`) };
  } catch (error) {
    throw error instanceof Trouble ? brokenFile(`${source}: ${error.message}`, error.health.fix ?? '') : error;
  }
}

function fromOptions({ bridgeDevices }: Settings): LoadedConfig {
  const wrong = bridgeDevices.find((entry) => !addressPattern(entry));
  if (wrong) {
    const fix = 'Write addresses as aa:bb:cc:dd:ee:ff, separated by commas.';
    throw new Trouble('bad_option', `"${wrong}" in bridge_devices is not an address`, fix);
  }
  const file = { mqtt: { publish: { retain: true } }, ble: { whitelist: bridgeDevices } };
  return configFrom(Buffer.from(JSON.stringify(file)), 'bridge_devices');
}

async function bytesOf(path: string, isAddOn: boolean): Promise<Buffer> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new Error('it is not a file');
    if (found.size > LARGEST_CONFIG_BYTES) throw new Error('it is too large to be a config file');
    return await readFile(path);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file' : messageOf(error);
    const fix = isAddOn
      ? "Put it in this add-on's config folder, and check bridge_file."
      : 'Check PITWATCH_BRIDGE_FILE.';
    throw new Trouble('no_file', `Cannot read ${path}: ${cause}`, fix);
  }
}

/** The config that the settings call for, or the update that has replaced it. Throws a `Trouble`. */
export async function loadConfig(
  settings: Settings,
  update?: ReturnType<Memory['update']['get']>,
): Promise<LoadedConfig> {
  const path = filePathOf(settings);
  if (!path) return fromOptions(settings);
  const file = configFrom(await bytesOf(path, settings.supervisorToken !== null), path);
  const unused =
    settings.bridgeDevices.length > 0 ? [`bridge_devices is ignored, since there is the file ${path}.`] : [];
  if (update?.replaces !== file.replaceable) return { ...file, warnings: [...file.warnings, ...unused] };
  const updated = configFrom(Buffer.from(update.base64, 'base64'), 'The config sent over MQTT');
  const notice = `A config sent over MQTT is in use. Change ${path} to go back to the file.`;
  return { ...updated, replaceable: file.replaceable, warnings: [notice, ...updated.warnings, ...unused] };
}
