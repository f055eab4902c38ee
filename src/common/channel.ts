import type { Cancel } from './clock.ts';

export interface Source<T> {
  listen(listener: (value: T) => void): Cancel;
}

/** One kind of event. Its owner emits; others see it as a `Source`. */
export class Channel<T = void> implements Source<T> {
  readonly #listeners = new Set<(value: T) => void>();
  readonly #onFault: ((error: unknown) => void) | undefined;

  /** With `onFault`, a listener that throws harms neither the emitter nor the other listeners. */
  constructor(onFault?: (error: unknown) => void) {
    this.#onFault = onFault;
  }

  listen(listener: (value: T) => void): Cancel {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(value: T): void {
    for (const listener of this.#listeners) {
      try {
        listener(value);
      } catch (error) {
        if (!this.#onFault) throw error;
        this.#onFault(error);
      }
    }
  }
}
