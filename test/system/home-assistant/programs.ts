import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { vi } from 'vitest';

/** Runs a program to its end and gives its output. A failure carries the end of that output. */
export async function run(command, args, options = {}) {
  try {
    return (await promisify(execFile)(command, args, { maxBuffer: 2 ** 28, ...options })).stdout;
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${`${error.stdout}${error.stderr}`.slice(-4000)}`);
  }
}

/** Waits until `check` stops throwing. The limit suits a small machine under load. */
export const eventually = (check, timeout = 90_000) => vi.waitFor(check, { timeout, interval: 100 });

/** A server process that can be stopped and started again. Its output is kept over all its lives. */
export class Program {
  output = '';
  #child;
  #exited;

  launch(command, args, options = {}) {
    this.#child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    this.#exited = once(this.#child, 'exit');
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
      });
    }
  }

  /** Waits until `check` passes, but fails at once, with the program's output, if the program ends. */
  async ready(check, timeout) {
    const ended = () => this.#child.exitCode !== null || this.#child.signalCode !== null;
    try {
      await eventually(() => ended() || check(), timeout);
      if (ended()) throw new Error('the program ended');
    } catch (error) {
      throw new Error(`${error.message}\n${this.output.slice(-4000)}`);
    }
  }

  /** Gives the exit code. */
  async stop(signal = 'SIGTERM') {
    if (!this.#child) return null;
    this.#child.kill(signal);
    const [code] = await this.#exited;
    return code;
  }
}
