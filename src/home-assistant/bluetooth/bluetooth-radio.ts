import { MINUTE, SECOND } from '../../common/clock.ts';
import { type Health, health } from '../../common/health.ts';
import { sleep, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import type { Advertisement } from '../../radio/radio.ts';
import { type ListeningOptions, ListeningRadio } from '../listening-radio.ts';
import { CommandError, type Session } from '../session.ts';
import { AdvertisementDeduplicator } from './advertisement-deduplicator.ts';
import { reportsIn } from './report.ts';

/** The pause is random: a list holds one packet per device, so a fixed pace could miss one of two alternating probes. */
const MIN_PAUSE_MS = SECOND;
const MAX_PAUSE_MS = 2.5 * SECOND;
/** The pause while no thermometer is listed. It can be long, since Home Assistant reports a new device at once. */
const IDLE_PAUSE_MS = 30 * SECOND;
const UNSUBSCRIBE_LIMIT_MS = 20 * SECOND;

const LISTENING = health('ok', 'ok', msg('homeAssistant.bluetooth.listening'));

/** By Home Assistant's error code. */
const REFUSALS: Record<string, { health: Health; retryMs: number }> = {
  unknown_command: {
    health: health(
      'off',
      'no_bluetooth_integration',
      msg('homeAssistant.bluetooth.notLoaded.text'),
      msg('homeAssistant.bluetooth.notLoaded.fix'),
    ),
    // It loads late while Home Assistant starts.
    retryMs: 10 * SECOND,
  },
  unauthorized: {
    health: health(
      'problem',
      'not_admin',
      msg('homeAssistant.bluetooth.notAdmin.text'),
      msg('homeAssistant.bluetooth.notAdmin.fix'),
    ),
    // Each try puts an error in its log.
    retryMs: 10 * MINUTE,
  },
};

export interface BluetoothOptions extends ListeningOptions {
  random(): number;
  isThermometer(advertisement: Advertisement): boolean;
}

/**
 * Hears through all of Home Assistant's adapters and proxies. It sends only packets that differ from earlier ones, so
 * a steady thermometer is as silent as a dead one. But a subscription begins with a list of every device's latest
 * packet and its time, and so this subscribes again and again.
 */
export class HomeAssistantBluetooth extends ListeningRadio<BluetoothOptions> {
  readonly name = 'home-assistant';

  protected async listen(session: Session, ended: AbortSignal): Promise<never> {
    const deduplicator = new AdvertisementDeduplicator(this.options.isThermometer);
    for (;;) {
      try {
        await this.#subscribeForAWhile(session, deduplicator, ended);
      } catch (error) {
        const refusal = error instanceof CommandError && REFUSALS[error.code];
        if (!refusal) throw error;
        this.health.set(refusal.health);
        await sleep(this.options.clock, refusal.retryMs, ended);
      }
    }
  }

  async #subscribeForAWhile(
    session: Session,
    deduplicator: AdvertisementDeduplicator,
    ended: AbortSignal,
  ): Promise<void> {
    const { clock, random } = this.options;
    let events = 0;
    const unsubscribe = await session.subscribe({ type: 'bluetooth/subscribe_advertisements' }, (event) => {
      if (ended.aborted) return;
      const reports = reportsIn(event);
      const fresh = events++ === 0 ? deduplicator.fromSnapshot(reports) : deduplicator.fromUpdate(reports);
      for (const advertisement of fresh) this.advertisements.emit(advertisement);
    });
    this.health.set(LISTENING);
    const idleUntil = clock.elapsed() + IDLE_PAUSE_MS;
    do await sleep(clock, MIN_PAUSE_MS + random() * (MAX_PAUSE_MS - MIN_PAUSE_MS), ended);
    while (!deduplicator.listsThermometer && clock.elapsed() < idleUntil);
    await withTimeLimit(clock, UNSUBSCRIBE_LIMIT_MS, unsubscribe, ended);
  }
}
