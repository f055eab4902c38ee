import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Captures, recorded cooks and the conformance check are not ours to ship. They lie beside the checkout, if at all. */
const SHARED = join(import.meta.dirname, '../../../shared');

export const hasShared = existsSync(SHARED);
if (!hasShared) console.warn('../shared is absent, so the tests that read it are skipped.');

export const sharedPath = (path) => join(SHARED, path);
export const readSharedJson = (path) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));
