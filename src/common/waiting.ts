import { type Clock, SECOND } from './clock.ts';

export class TimeLimitError extends Error {
  constructor(ms: number) {
    super(`no answer within ${ms / SECOND} s`);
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

/** Gives `work` a signal that aborts at the limit or with `outer`, and stops waiting then even if `work` does not. */
export async function withTimeLimit<T>(
  clock: Clock,
  ms: number,
  work: (signal: AbortSignal) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const passOn = (): void => controller.abort(outer?.reason);
  outer?.addEventListener('abort', passOn);
  const cancel = clock.after(ms, () => controller.abort(new TimeLimitError(ms)));
  try {
    return await unlessAborted(work(controller.signal), controller.signal);
  } finally {
    cancel();
    outer?.removeEventListener('abort', passOn);
  }
}
