import { type Clock, SECOND } from './clock.ts';
import { messageOf } from './errors.ts';
import type { Health } from './health.ts';
import { sleep } from './waiting.ts';

/** A failure that knows how the user can mend it. */
export class Trouble extends Error {
  readonly health: Health;

  constructor(code: string, message: string, fix: string) {
    super(message);
    this.health = { state: 'problem', code, message, fix };
  }
}

export const healthOf = (error: unknown): Health =>
  error instanceof Trouble ? error.health : { state: 'problem', code: 'failed', message: messageOf(error) };

const SHORTEST_WAIT_MS = SECOND;
/** Short, because an alarm may be waiting for this connection. */
const LONGEST_WAIT_MS = 10 * SECOND;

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
    const lasted = clock.elapsed() - startedAt > LONGEST_WAIT_MS;
    waitMs = lasted ? SHORTEST_WAIT_MS : Math.min(waitMs * 2 || SHORTEST_WAIT_MS, LONGEST_WAIT_MS);
    await sleep(clock, waitMs, signal).catch(() => {});
  }
}
