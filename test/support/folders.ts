import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** For a rig that outlives one test, and removes the folder itself. */
export function lastingFolder() {
  const path = mkdtempSync(join(tmpdir(), 'pitwatch-'));
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

/** Removed when the test ends. */
export function temporaryFolder() {
  const { path, remove } = lastingFolder();
  onTestFinished(remove);
  return path;
}
