import { msg } from '../locales/message.ts';
import { type Clock, SECOND } from './clock.ts';
import { Failure } from './errors.ts';

export class TimeLimitError extends Failure {
  constructor(ms: number) {
    super(msg('system.noAnswer', { seconds: ms / SECOND }));
  }
}

/** Rejects with the signal's reason when it aborts. */
export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  let cancel = (): void => {};
  const slept = new Promise<void>((resolve) => {
    cancel = clock.after(ms, resolve);
  });
  return signal ? unlessAborted(slept, signal).finally(cancel) : slept;
}

/** Settles as `work` does, or rejects with the signal's reason. The work itself is not stopped. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Stops waiting at the limit or with `outer`, and tells `gaveUp` why. The work itself is not stopped. */
export async function waitAtMost<T>(
  clock: Clock,
  ms: number,
  work: () => Promise<T>,
  outer?: AbortSignal,
  gaveUp?: (reason: unknown) => void,
): Promise<T> {
  outer?.throwIfAborted();
  let giveUp = (_reason: unknown): void => {};
  const passOn = (): void => giveUp(outer?.reason);
  outer?.addEventListener('abort', passOn);
  const cancel = clock.after(ms, () => giveUp(new TimeLimitError(ms)));
  try {
    return await new Promise<T>((resolve, reject) => {
      giveUp = (reason) => {
        reject(reason);
        gaveUp?.(reason);
      };
      work().then(resolve, reject);
    });
  } finally {
    cancel();
    outer?.removeEventListener('abort', passOn);
  }
}

/** Also aborts the work. Making a signal is slow in Node 20, so code that runs for each reading uses `waitAtMost`. */
export function withTimeLimit<T>(
  clock: Clock,
  ms: number,
  work: (signal: AbortSignal) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  const controller = new AbortController();
  const abort = (reason: unknown): void => controller.abort(reason);
  return waitAtMost(clock, ms, () => work(controller.signal), outer, abort);
}
