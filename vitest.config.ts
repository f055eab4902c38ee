import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** Files that take minutes. Vitest goes by size on a first run, and would leave one of them to run alone at the end. */
const SLOWEST = [
  'test/system/bluetooth/bluetooth.test.ts',
  'test/system/home-assistant/home-assistant.test.ts',
  'test/system/home-assistant/image.test.ts',
  'test/faults/kill.test.ts',
  'test/faults/simulation.test.ts',
  'test/faults/planted-bugs.test.ts',
];

class SlowestFirst extends BaseSequencer {
  async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const slowest = SLOWEST.flatMap((path) => files.filter(({ moduleId }) => moduleId.endsWith(path)));
    return [...new Set([...slowest, ...(await super.sort(files))])];
  }
}

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which on a small machine is half of it.
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: SlowestFirst },
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          testTimeout: 60_000,
          hookTimeout: 60_000,
        },
      },
      {
        test: {
          name: 'system',
          include: ['test/system/**/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
