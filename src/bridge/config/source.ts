import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Failure, textOf } from '../../common/errors.ts';
import { Trouble } from '../../common/retry.ts';
import { decodeText, encodingOf } from '../../common/text.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Settings } from '../../settings/settings.ts';
import type { BridgeStorage } from '../storage.ts';
import { type BridgeConfig, parseConfig } from './config.ts';
import { addressPattern } from './patterns.ts';
import { brokenFile } from './syntax.ts';

/** All that an ESP32's config partition could hold. */
export const MAX_CONFIG_BYTES = 256 * 1024;
const ADD_ON_FOLDER = '/config';

export interface LoadedConfig {
  readonly config: BridgeConfig;
  /** The SHA-256 of the config in use. */
  readonly version: string;
  readonly warnings: readonly Message[];
  /** The version of the file, if that lets updates over MQTT replace it. */
  readonly replaceable: string | null;
}

export const filePathOf = ({ bridgeFile, supervisorToken }: Settings): string | null =>
  bridgeFile && resolve(supervisorToken ? ADD_ON_FOLDER : '.', bridgeFile);

/** Throws a `Trouble`. Each message begins with `source`. */
export function configFrom(bytes: Buffer, source: string | Message): LoadedConfig {
  const inSource = (text: Message): Message => msg('bridge.config.inSource', { source, text });
  try {
    const config = parseConfig(decodeText(bytes));
    const version = createHash('sha256').update(bytes).digest('hex');
    const warnings = [
      ...(encodingOf(bytes) === 'windows-1252' ? [msg('bridge.config.encodingGuessed')] : []),
      ...config.warnings,
      ...(config.devices.whitelist ? [] : [msg('bridge.config.connectsToAll')]),
    ];
    const replaceable = config.acceptsUpdates ? version : null;
    return { config, version, replaceable, warnings: warnings.map(inSource) };
  } catch (error) {
    if (!(error instanceof Trouble) || !error.health.fixText) throw error;
    throw brokenFile(inSource(error.text), error.health.fixText);
  }
}

function fromOptions({ bridgeDevices }: Settings): LoadedConfig {
  const wrong = bridgeDevices.find((entry) => !addressPattern(entry));
  if (wrong) {
    throw new Trouble('bad_option', msg('bridge.health.badOption', { entry: wrong }), msg('bridge.fix.addresses'));
  }
  const file = { mqtt: { publish: { retain: true } }, ble: { whitelist: bridgeDevices } };
  return configFrom(Buffer.from(JSON.stringify(file)), 'bridge_devices');
}

async function bytesOf(path: string, isAddOn: boolean): Promise<Buffer> {
  try {
    const found = await stat(path);
    if (!found.isFile()) throw new Failure(msg('bridge.health.notAFile'));
    if (found.size > MAX_CONFIG_BYTES) throw new Failure(msg('bridge.health.tooLarge'));
    return await readFile(path);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'ENOENT' ? msg('bridge.health.noSuchFile') : textOf(error);
    const fix = isAddOn ? msg('bridge.fix.addOnFile') : msg('bridge.fix.file');
    throw new Trouble('no_file', msg('bridge.health.unreadable', { path, cause }), fix);
  }
}

/** The config that the settings call for, or the update that has replaced it. Throws a `Trouble`. */
export async function loadConfig(
  settings: Settings,
  update?: ReturnType<BridgeStorage['update']['get']>,
): Promise<LoadedConfig> {
  const path = filePathOf(settings);
  if (!path) return fromOptions(settings);
  const file = configFrom(await bytesOf(path, settings.supervisorToken !== null), path);
  const unused = settings.bridgeDevices.length > 0 ? [msg('bridge.config.optionIgnored', { path })] : [];
  if (update?.replaces !== file.replaceable) return { ...file, warnings: [...file.warnings, ...unused] };
  const updated = configFrom(Buffer.from(update.base64, 'base64'), msg('bridge.config.sentOverMqtt'));
  const notice = msg('bridge.config.updateInUse', { path });
  return { ...updated, replaceable: file.replaceable, warnings: [notice, ...updated.warnings, ...unused] };
}
