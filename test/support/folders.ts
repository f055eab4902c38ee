import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A temporary folder that outlives one test. The caller removes it. */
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
