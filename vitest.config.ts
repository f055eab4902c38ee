import { existsSync, statfsSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The longest files. Vitest goes by size on a first run, and would leave one of them to run alone at the end. */
const SLOWEST = [
  'test/system/bluetooth/bluetooth.test.ts',
  'test/system/home-assistant/home-assistant.test.ts',
  'test/system/home-assistant/image.test.ts',
  'test/faults/kill.test.ts',
  'test/faults/simulation.test.ts',
  'test/faults/planted-bugs.test.ts',
  'test/api/conformance.test.ts',
];

class SlowestFirst extends BaseSequencer {
  async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const slowest = SLOWEST.flatMap((path) => files.filter(({ moduleId }) => moduleId.endsWith(path)));
    return [...new Set([...slowest, ...(await super.sort(files))])];
  }
}

/** Temporary databases in memory wait for no disk. A container's /dev/shm is often too small for them. */
function fastTemporaryFolder(): string {
  if (!existsSync('/dev/shm')) return tmpdir();
  const { bavail, bsize } = statfsSync('/dev/shm');
  return bavail * bsize >= 2 ** 30 ? '/dev/shm' : tmpdir();
}

// Tests expect English, and the command line speaks the language of the locale.
const usual = { env: { LC_ALL: 'C.UTF-8' }, testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which on a small machine is half of it.
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: SlowestFirst },
    projects: [
      {
        test: {
          ...usual,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/faults/**', 'test/system/**'],
          // A new process for each file would load and compile the whole program a hundred times.
          isolate: false,
          setupFiles: ['test/support/between-files.ts'],
          // One more than there are cores, since some tests wait for a program that runs on the real clock.
          maxWorkers: Math.min(availableParallelism() + 1, 4),
          // Vitest wants a project with its own number of workers in a group of its own.
          sequence: { groupOrder: 1 },
          // Keeps the transformed sources between runs.
          experimental: { fsModuleCache: true },
          env: { ...usual.env, TMPDIR: fastTemporaryFolder() },
        },
      },
      { test: { ...usual, name: 'faults', include: ['test/faults/**/*.test.ts'] } },
      {
        test: {
          ...usual,
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
