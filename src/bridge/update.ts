import { SECOND } from '../common/clock.ts';
import { VERSION } from '../common/version.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { connectToBroker } from '../mqtt/link.ts';
import { brokerOf } from './broker.ts';
import { configFrom, type LoadedConfig, MAX_CONFIG_BYTES } from './config/source.ts';
import type { BridgeParts } from './parts.ts';

const DOWNLOAD_LIMIT_MS = 20 * SECOND;
const NOT_MODIFIED = 304;

const tooLarge = (): Error => new Error('it is too large; send config.json itself, and not an image for an ESP32');

/** `null` if the server says that we have it already. No error holds the address, which may hold a password. */
async function download(address: string, version: string, signal: AbortSignal): Promise<Buffer | null> {
  const url = /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : null;
  if (!url) throw new Error('the payload must be the JSON itself, or its http:// or https:// address');
  const headers: Record<string, string> = { 'user-agent': `BLE2MQTT/v${VERSION}`, 'if-none-match': `"${version}"` };
  if (url.username || url.password) {
    headers.authorization = `Basic ${Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')}`;
    url.username = url.password = '';
  }
  const response = await fetch(url, { headers, signal }).catch((error: Error) => Promise.reject(error.cause ?? error));
  if (response.status === NOT_MODIFIED) return null;
  if (!response.ok) {
    await response.body?.cancel();
    throw new Error(`the server answered HTTP ${response.status}`);
  }
  let body = Buffer.alloc(0);
  for await (const chunk of response.body ?? []) {
    body = Buffer.concat([body, chunk]);
    if (body.length >= MAX_CONFIG_BYTES) throw tooLarge();
  }
  return body;
}

/**
 * The config that a message on `OTA/Config` holds or points to, or `null` if it is the running one. Throws unless it
 * parses and its broker lets us in: a bridge that lost its broker could not be sent a better one.
 */
export async function checkedUpdate(
  payload: string,
  running: LoadedConfig,
  parts: BridgeParts,
  signal: AbortSignal,
): Promise<Buffer | null> {
  const { clock } = parts;
  const fetched = (inner: AbortSignal): Promise<Buffer | null> => download(payload.trim(), running.version, inner);
  const isInline = /^\s*(\{|\/[/*])/.test(payload);
  const bytes = isInline ? Buffer.from(payload) : await withTimeLimit(clock, DOWNLOAD_LIMIT_MS, fetched, signal);
  if (!bytes) return null;
  if (bytes.length >= MAX_CONFIG_BYTES) throw tooLarge();
  const { config, version } = configFrom(bytes, 'it is broken');
  if (version === running.version) return null;
  const trial = await connectToBroker(await brokerOf(config, parts, signal), {}, clock, signal);
  trial.end();
  return bytes;
}
