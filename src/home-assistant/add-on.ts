import { type Clock, MINUTE, SECOND } from '../common/clock.ts';
import { messageOf, Refusal, textOf } from '../common/errors.ts';
import type { Log } from '../common/log.ts';
import { sleep } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import type { Home } from '../operations/home.ts';
import type { Supervisor } from './supervisor.ts';

/** The Supervisor does not tell when the user flips the watchdog's switch. */
const ASK_EVERY_MS = MINUTE;
const RETRY_MS = 5 * SECOND;

/** What the Supervisor knows about this add-on. */
export class AddOn {
  /** Where Home Assistant shows the panel. It depends on how the repository's address was typed. */
  panelPath: string | null = null;
  readonly #supervisor: Supervisor;
  readonly #home: Home;
  readonly #log: Log;
  readonly #stopping = new AbortController();

  constructor(supervisor: Supervisor, home: Home, clock: Clock, log: Log) {
    this.#supervisor = supervisor;
    this.#home = home;
    this.#log = log;
    void this.#follow(clock);
  }

  async turnOnWatchdog(): Promise<void> {
    try {
      await this.#supervisor.turnOnWatchdog(this.#stopping.signal);
      await this.#ask();
    } catch (error) {
      throw new Refusal('unavailable', msg('homeAssistant.watchdog.notTurnedOn', { cause: textOf(error) }));
    }
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #follow(clock: Clock): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      await this.#ask().catch((error) => this.#log.debug(`Cannot ask the Supervisor: ${messageOf(error)}`));
      await sleep(clock, this.panelPath ? ASK_EVERY_MS : RETRY_MS, signal).catch(() => {});
    }
  }

  async #ask(): Promise<void> {
    const { slug, watchdog } = await this.#supervisor.addOn(this.#stopping.signal);
    this.panelPath = `/app/${slug}`;
    if (Boolean(watchdog) === this.#home.facts.watchdog) return;
    this.#home.learn({ watchdog: Boolean(watchdog) });
    if (watchdog) return;
    this.#log.warn(
      "The watchdog is off, so Pitwatch stays down if it crashes. Turn it on in the panel or on the add-on's page.",
    );
  }
}
