import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { Readings } from '../operations/readings.ts';
import { addToFingerprint, digestOf, type Fingerprint, newFingerprint } from './fingerprint.ts';
import type { ImportedCook } from './imported.ts';

const SAMPLES_PER_YIELD = 1024;

export interface Stored {
  readonly cooks: { find(id: string): unknown };
  readonly readings: Readings;
}

/**
 * The id of the stored cook that already holds this one. A CSV file has no id, so the temperatures are compared
 * too: with all of a cook's in that time, and with those of each of its devices.
 */
async function duplicateOf({ cook, fingerprint }: ImportedCook, stored: Stored): Promise<string | null> {
  if (stored.cooks.find(cook.id)) return cook.id;
  if (fingerprint.count === 0) return null;
  const candidates = new Map<string, { cookId: string; print: Fingerprint }>();
  let sinceYield = 0;
  const span = { from: Math.floor(fingerprint.from), to: Math.floor(fingerprint.to) + 0.999 };
  for (const { cookId, address, samples } of stored.readings.runs(null, span)) {
    for (const key of [cookId, `${cookId} ${address}`]) {
      const candidate = candidates.get(key) ?? { cookId, print: newFingerprint(fingerprint.origin) };
      candidates.set(key, candidate);
      for (const sample of samples) addToFingerprint(candidate.print, sample);
    }
    sinceYield += samples.length;
    if (sinceYield < SAMPLES_PER_YIELD) continue;
    sinceYield = 0;
    await yieldToEventLoop();
  }
  return [...candidates.values()].find(({ print }) => digestOf(print) === digestOf(fingerprint))?.cookId ?? null;
}

export interface Checked {
  readonly imported: ImportedCook;
  readonly storedAs: string | null;
}

export async function checkForDuplicates(cooks: readonly ImportedCook[], stored: Stored): Promise<Checked[]> {
  const checked: Checked[] = [];
  for (const imported of cooks) {
    checked.push({ imported, storedAs: await duplicateOf(imported, stored) });
    await yieldToEventLoop();
  }
  return checked;
}

export const newAmong = (checked: readonly Checked[]): ImportedCook[] =>
  checked.filter(({ storedAs }) => storedAs === null).map(({ imported }) => imported);
