import { readFile } from 'node:fs/promises';
import type { IClientOptions } from 'mqtt';
import { Failure, textOf } from '../common/errors.ts';
import { Trouble } from '../common/retry.ts';
import { type Message, msg } from '../locales/message.ts';

export interface Broker {
  /** Holds no password, so it may be shown. */
  readonly url: string;
  readonly options: Pick<IClientOptions, 'username' | 'password' | 'ca' | 'cert' | 'key'>;
  /** What to check when a connection fails, for a broker that does not come from the settings. */
  readonly fixes?: { readonly login: Message; readonly certificate: Message };
}

/** `setting` is the name of the one that gave the path, for the error. */
export async function readPem(path: string | null, setting: string): Promise<Buffer | undefined> {
  if (path === null) return undefined;
  try {
    const pem = await readFile(path);
    if (!pem.includes('-----BEGIN ')) throw new Failure(msg('mqtt.cause.notPem'));
    return pem;
  } catch (error) {
    const text = msg('mqtt.badPemFile.text', { path, cause: textOf(error) });
    throw new Trouble('bad_certificate', text, msg('mqtt.badPemFile.fix', { setting }));
  }
}
