import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../test/home-assistant/support/ports.ts';

const PROGRAM = join(import.meta.dirname, '../../dist/pitwatch.js');
const MAX_START_POLLS = 4000;

const folder = mkdtempSync(join(tmpdir(), 'pitwatch-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
let files = 0;
export const newDatabasePath = () => join(folder, `${++files}.db`);

/** Counts the bytes on the wire, without decoding or keeping them. */
export function download(url, headers = {}): Promise<number> {
  return new Promise((resolve, reject) => {
    get(url, { headers }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${url} answered ${response.statusCode}`));
      let bytes = 0;
      response.on('data', (chunk) => (bytes += chunk.length)).on('end', () => resolve(bytes));
    }).on('error', reject);
  });
}

/** The built program in a process of its own, with no Bluetooth. Reads /proc, so Linux only. */
export async function startServer(dbPath = newDatabasePath(), env = {}) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const startedAt = performance.now();
  const args = [PROGRAM, '--port', String(port), '--radio', 'none', '--db-path', dbPath];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  for (let polls = 0; !(await download(`${url}/health`).catch(() => 0)); polls++) {
    if (polls > MAX_START_POLLS || child.exitCode !== null) throw new Error('The program did not start');
    await sleep(5);
  }
  const proc = (file) => readFileSync(`/proc/${child.pid}/${file}`, 'utf8');
  const threadMs = (thread) => Number(proc(`task/${thread}/schedstat`).split(' ')[0]) / 1e6;
  return {
    url,
    startMs: performance.now() - startedAt,
    /** `VmRSS` is now, `VmHWM` the peak. */
    memoryMiB: (field = 'VmRSS') => Number(new RegExp(`${field}:\\s+(\\d+)`).exec(proc('status'))[1]) / 1024,
    cpuMs: () => readdirSync(`/proc/${child.pid}/task`).reduce((sum, thread) => sum + threadMs(thread), 0),
    async stop() {
      process.off('exit', kill);
      child.kill();
      await once(child, 'exit');
    },
  };
}
