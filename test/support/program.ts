import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const PROGRAM = join(ROOT, 'dist/pitwatch.js');

/** The command line speaks the language of the locale, and tests expect English. A test that wants another sets `LANG`. */
const ENGLISH = { LANG: 'C.UTF-8' };

/** Runs Node on a script to its end. */
export function runNode(args, { input = '', env = {} } = {}): Promise<{ code; stdout; stderr }> {
  return new Promise((resolve) => {
    const options = { cwd: ROOT, env: { PATH: process.env.PATH, ...ENGLISH, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(process.execPath, args, options, (_error, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Runs a command of the built program to its end. */
export const runProgram = (args, options?) => runNode([PROGRAM, ...args], options);

/** The built program, serving on loopback with no Bluetooth. It is killed when the test ends. */
export async function serveProgram(args = [], env = {}, program = PROGRAM) {
  const usual = {
    PITWATCH_PORT: '0',
    PITWATCH_BIND_ADDRESS: '127.0.0.1',
    PITWATCH_RADIO: 'none',
    PITWATCH_DB_PATH: ':memory:',
  };
  const child = spawn(process.execPath, [program, ...args], { env: { ...usual, ...ENGLISH, ...env } });
  const exited = once(child, 'exit');
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    return exited;
  };
  onTestFinished(async () => void (await kill()));
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const read = (data) => {
      output += data;
      const found = /is at (http:\S+)\//.exec(output);
      if (found) resolve(found[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', () => reject(new Error(`The program did not start: ${output}`)));
  });
  return { url, child, kill, output: () => output };
}
