import { type Health, type HealthSource, health } from '../common/health.ts';
import type { LogLevel, Subsystem } from '../common/log.ts';
import { msg } from '../locales/message.ts';
import { NO_RADIO } from '../radio/adapter.ts';
import type { Radio } from '../radio/radio.ts';
import type { Context } from './context.ts';
import type { Home } from './home.ts';

const MAX_PUSH_TOKENS = 100;

const DEMO = health('ok', 'demo', msg('demo.health'));

export interface SystemHealth {
  /** Of the machine's own adapter. */
  readonly bluetooth: Health;
  readonly mqtt: Health;
  readonly homeAssistant: Health;
  readonly storage: Health;
  readonly bridge: Health;
  /** Every radio that hears real devices, the adapter included. */
  readonly radios: readonly (Health & { readonly name: string })[];
}

/** How the program itself is doing. */
export class System {
  readonly #context: Context;
  readonly #home: Home;
  readonly #bridge: HealthSource;
  readonly #adapter: Radio | null;
  readonly #radios: readonly Radio[];
  #startedAt: number;

  constructor(context: Context, home: Home, bridge: HealthSource, adapter: Radio | null, radios: readonly Radio[]) {
    this.#context = context;
    this.#home = home;
    this.#bridge = bridge;
    this.#adapter = adapter;
    this.#radios = radios;
    this.#startedAt = context.clock.elapsed();
    const sources: HealthSource[] = [context.store.health, home.mqtt, home.homeAssistant, bridge];
    for (const { changes } of [...sources, ...radios.map(({ health }) => health)]) {
      changes.listen(() => context.events.changes.emit());
    }
    const log = context.logs.of('ble');
    for (const { health } of radios) {
      health.changes.listen(({ state, message, fix = '' }) => {
        if (state === 'ok') log.info(message);
        if (state === 'problem') log.warn(`${message}. ${fix}`);
      });
    }
  }

  get uptimeMs(): number {
    return this.#context.clock.elapsed() - this.#startedAt;
  }

  /** For the demo, whose clock has run through hours of simulated time by the end of start-up. */
  countUptimeFromNow(): void {
    this.#startedAt = this.#context.clock.elapsed();
  }

  /** The back end of the machine's own adapter, while that works. */
  get adapterName(): string | null {
    return this.#adapter?.health.current.state === 'ok' ? this.#adapter.name : null;
  }

  health(): SystemHealth {
    return {
      bluetooth: this.#adapter?.health.current ?? (this.#context.settings.demo ? DEMO : NO_RADIO),
      mqtt: this.#home.mqtt.current,
      homeAssistant: this.#home.homeAssistant.current,
      storage: this.#context.store.health.current,
      bridge: this.#bridge.current,
      radios: this.#radios.map(({ name, health }) => ({ name, ...health.current })),
    };
  }

  logLevels(): Record<string, string> {
    return this.#context.logs.levels();
  }

  /** Until the next start. `null` makes a subsystem follow the main level. */
  setLogLevel(subsystem: Subsystem | 'main', level: LogLevel | null): void {
    this.#context.logs.setLevel(subsystem, level);
  }

  /** Nothing is sent to these. They are kept because the iGrill app expects its registration to succeed. */
  savePushToken(token: string, liveActivityToken: string | null): void {
    const { store, clock } = this.#context;
    const [before] = store.pushTokens.select('WHERE token = ?', token);
    store.commit(() => {
      const kept = liveActivityToken ?? before?.liveActivityToken ?? null;
      store.pushTokens.put({ token, liveActivityToken: kept, updatedAt: clock.now() });
      const newest = 'SELECT token FROM push_tokens ORDER BY updated_at DESC LIMIT ?';
      store.pushTokens.delete(`WHERE token NOT IN (${newest})`, MAX_PUSH_TOKENS);
    });
  }
}
