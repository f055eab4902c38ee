import { readFile } from 'node:fs/promises';
import type { IClientOptions } from 'mqtt';
import { messageOf } from '../common/errors.ts';
import { Trouble } from '../common/retry.ts';

export interface Broker {
  /** Holds no password, so it may be shown. */
  readonly url: string;
  readonly options: Pick<IClientOptions, 'username' | 'password' | 'ca' | 'cert' | 'key'>;
  /** What to check when a connection fails, for a broker that does not come from the settings. */
  readonly fixes?: { readonly login: string; readonly certificate: string };
}

/** `source` names the setting that gave the path. */
export async function readPem(path: string | null, source: string): Promise<Buffer | undefined> {
  if (path === null) return undefined;
  try {
    const pem = await readFile(path);
    if (!pem.includes('-----BEGIN ')) throw new Error('it is not a PEM file');
    return pem;
  } catch (error) {
    throw new Trouble('bad_certificate', `Cannot use ${path}: ${messageOf(error)}`, `Check ${source}.`);
  }
}
