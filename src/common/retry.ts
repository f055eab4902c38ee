import type { Message } from '../locales/message.ts';
import { type Clock, SECOND } from './clock.ts';
import { Failure, textOf } from './errors.ts';
import { type Health, health } from './health.ts';
import { sleep } from './waiting.ts';

/** A failure with advice on how to fix it. */
export class Trouble extends Failure {
  readonly health: Health;

  constructor(code: string, text: Message, fix: Message) {
    super(text);
    this.health = health('problem', code, text, fix);
  }
}

export const healthOf = (error: unknown): Health =>
  error instanceof Trouble ? error.health : health('problem', 'failed', textOf(error));

const MIN_WAIT_MS = SECOND;
/** Short, because an alarm may be waiting for this connection. */
const MAX_WAIT_MS = 10 * SECOND;

/** Runs `attempt` again whenever it fails, until `signal` aborts. The waits grow while attempts fail quickly. */
export async function retryForEver(
  clock: Clock,
  signal: AbortSignal,
  attempt: () => Promise<void>,
  failed: (health: Health) => void,
): Promise<void> {
  let waitMs = 0;
  while (!signal.aborted) {
    const startedAt = clock.elapsed();
    try {
      await attempt();
    } catch (error) {
      if (!signal.aborted) failed(healthOf(error));
    }
    const lasted = clock.elapsed() - startedAt > MAX_WAIT_MS;
    waitMs = lasted ? MIN_WAIT_MS : Math.min(waitMs * 2 || MIN_WAIT_MS, MAX_WAIT_MS);
    await sleep(clock, waitMs, signal).catch(() => {});
  }
}
