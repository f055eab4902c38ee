import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { replay, samplesOfTable } from '../../src/cli/replay.ts';
import { temporaryFolder } from '../support/folders.ts';
import { runProgram } from '../support/program.ts';

function fileOf(text) {
  const path = join(temporaryFolder(), 'cook.csv');
  writeFileSync(path, text);
  return path;
}

const ROAST = 'seconds,meat_c,meat2_c,pit_c\n0,6,9,160\n1200,14,,160\n2400,31,,160\n3000,,40,160\n';

it('prints the alerts, and the forecast as of the last row', async () => {
  const replayed = async (text) => JSON.parse((await runProgram(['replay', fileOf(text), '--target', '57'])).stdout);
  const [going, done] = await Promise.all([replayed(ROAST), replayed(`${ROAST}4200,53,,160\n4800,57,,160\n`)]);
  const { lowSeconds, remainingSeconds, highSeconds } = going.forecast;
  expect(going.alerts).toEqual([]);
  expect(lowSeconds).toBeLessThan(remainingSeconds);
  expect(highSeconds).toBeGreaterThan(remainingSeconds);
  expect(Math.abs(remainingSeconds - 1800)).toBeLessThan(600);
  expect(done.forecast).toBeNull();
  expect(done.alerts).toContainEqual({ type: 'target_approaching', seconds: 4200 });
  expect(done.alerts).toContainEqual({ type: 'target_reached', seconds: 4800 });
});

it('reads a table as people save it', () => {
  expect([...samplesOfTable('\uFEFFSeconds, Meat_C\r\n0, 5.5\r\n\r\n10,nan\r\n20\r\n')]).toEqual([
    { seconds: 0, meat: 5.5, pit: null },
    { seconds: 10, meat: null, pit: null },
    { seconds: 20, meat: null, pit: null },
  ]);
});

it.each([
  [ROAST, 'hot', /--target must be a temperature/],
  [ROAST, '', /--target must be a temperature/],
  ['', '57', /is empty/],
  ['seconds,pit_c\n0,100\n', '57', /must name the columns/],
  ['seconds,meat_c\n0,5\n10,warm\n', '57', /line 3: meat_c must be a number, not "warm"/],
  ['seconds,meat_c\n,5\n', '57', /line 2: seconds must be a number/],
  [null, '57', /there is no such file/],
])('names the fault in %j with the target %j', async (text, target, message) => {
  const file = text === null ? join(temporaryFolder(), 'none.csv') : fileOf(text);
  await expect(replay(file, target, process.stdout)).rejects.toThrow(message);
});
