import { Channel, type Source } from './channel.ts';

/** How an outside part (Bluetooth, the broker, Home Assistant, the disk) is doing. */
export interface Health {
  /** `off`: not set up, which is no fault. */
  readonly state: 'ok' | 'starting' | 'off' | 'problem';
  /** Names the cause for programs and translations, as `no_adapter`. Public API. */
  readonly code: string;
  readonly message: string;
  /** What the user can do about it. */
  readonly fix?: string;
}

export interface HealthSource {
  readonly current: Health;
  readonly changes: Source<Health>;
}

/** Holds a part's health and tells listeners only of real changes, so a retry loop can set it on every round. */
export class HealthState implements HealthSource {
  readonly changes = new Channel<Health>();
  #current: Health;

  constructor(initial: Health) {
    this.#current = initial;
  }

  get current(): Health {
    return this.#current;
  }

  set(health: Health): void {
    if (health.code === this.#current.code && health.message === this.#current.message) return;
    this.#current = health;
    this.changes.emit(health);
  }
}
