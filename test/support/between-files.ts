// Runs before each file of the unit tests, which share a few processes and the modules loaded in them.
import { afterAll, expect, vi } from 'vitest';

// The panel keeps its language, unit and date formats in its modules, so each of its test files gets new ones.
if (/[\\/]test[\\/]panel[\\/]/.test(expect.getState().testPath)) vi.resetModules();

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.useRealTimers();
});
