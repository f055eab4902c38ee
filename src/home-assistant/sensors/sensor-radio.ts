import { SECOND } from '../../common/clock.ts';
import { health } from '../../common/health.ts';
import { sleep } from '../../common/waiting.ts';
import { isSensorAddress, sensorAdvertisement } from '../../devices/home-assistant-sensor.ts';
import type { Fleet } from '../../fleet/fleet.ts';
import type { Adoption, DeviceView } from '../../fleet/types.ts';
import { msg } from '../../locales/message.ts';
import { type ListeningOptions, ListeningRadio } from '../listening-radio.ts';
import type { Session } from '../session.ts';
import { chooseOffer } from './offer.ts';
import { SensorDirectory } from './sensor-directory.ts';
import { sensorValue } from './states.ts';

/** Values are repeated only after Home Assistant has answered, so they expire when it hangs. */
const ROUND_MS = 5 * SECOND;
const OFFER_EVERY_MS = 30 * SECOND;

const READING = health('ok', 'ok', msg('homeAssistant.readingSensors'));

export interface SensorOptions extends ListeningOptions {
  /** Begins the unique id of each of our own entities. */
  readonly ownPrefix: string;
}

/** Makes Home Assistant's temperature sensors look like thermometers that broadcast. */
export class HomeAssistantSensors extends ListeningRadio<SensorOptions> {
  readonly name = 'home-assistant-sensors';
  /** By entity id: those that the user has adopted or ignored. */
  readonly #decided = new Map<string, Adoption>();
  #directory: SensorDirectory | null = null;
  #fleet: Fleet | null = null;

  /** Only adopted sensors are passed on at every change, and only the undecided are offered. */
  follow(fleet: Fleet): void {
    this.#fleet = fleet;
    for (const device of fleet.all()) this.#note(device);
    fleet.changes.listen((device) => this.#note(device));
    fleet.removals.listen(({ address }) => this.#decided.delete(address.toLowerCase()));
  }

  /** Announces a sensor at once, so that one that is not offered can be adopted by its entity id. */
  discover(address: string): void {
    const id = address.toLowerCase();
    if (this.#directory?.find(id)) this.#announce(id);
  }

  protected async listen(session: Session, ended: AbortSignal): Promise<never> {
    const { clock, ownPrefix } = this.options;
    const directory = new SensorDirectory(session, ownPrefix);
    ended.addEventListener('abort', () => {
      this.#directory = null;
      if (!this.stopped) this.#announceAdopted();
    });
    await directory.subscribe();
    // The states follow the answer to the subscription, so they have come by the next answer.
    await directory.catchUp();
    directory.changes.listen((id) => this.#decided.get(id) === 'adopted' && this.#announce(id));
    for (let offeredAt = -Infinity; ; await sleep(clock, ROUND_MS, ended)) {
      const learned = await directory.catchUp();
      ended.throwIfAborted();
      this.#directory = directory;
      this.health.set(READING);
      this.#announceAdopted();
      if (!learned && clock.elapsed() - offeredAt < OFFER_EVERY_MS) continue;
      offeredAt = clock.elapsed();
      for (const { id } of chooseOffer(directory.all().filter(({ id }) => !this.#decided.has(id)))) this.#announce(id);
    }
  }

  #note({ address, adoption }: DeviceView): void {
    const id = address.toLowerCase();
    if (!isSensorAddress(address) || adoption === (this.#decided.get(id) ?? 'nearby')) return;
    if (adoption === 'nearby') this.#decided.delete(id);
    else this.#decided.set(id, adoption);
    // Deferred, because the fleet is still emitting this change.
    if (adoption === 'adopted') queueMicrotask(() => this.discover(id));
  }

  #announceAdopted(): void {
    for (const [id, adoption] of this.#decided) if (adoption === 'adopted') this.#announce(id);
  }

  #announce(id: string): void {
    const state = this.#directory?.find(id)?.state;
    const value = sensorValue(state);
    const name = state?.friendly_name ?? null;
    if (value !== 'unavailable') this.advertisements.emit(sensorAdvertisement(id, name, value));
    else if (this.#decided.get(id) !== 'adopted') this.advertisements.emit(sensorAdvertisement(id, name, null));
    // Disconnect an unavailable sensor, or its last value would count as live until it expires.
    else if (this.#fleet?.find(id)?.live) void this.#fleet.disconnect(id);
  }
}
