import { fromCelsius, type Unit } from '../../common/temperature.ts';
import { SerialQueue } from '../../radio/serial-queue.ts';
import { clamp, wordBytes } from '../bytes.ts';
import type { Limits } from '../family.ts';
import type { Gatt } from '../gatt.ts';
import { marginOf, REARM_MARGIN_C, sameLimits } from '../limits.ts';
import type { Measurement } from '../measurement.ts';
import type { IgrillDecoder } from './decoder.ts';
import { IGRILL } from './protocol.ts';

const CONFIGURATION_LENGTH = 5;
/** Thresholds are whole degrees, so the device can beep this much before the limit. */
const ROUNDING_C = 0.5;

/** An iGrill's own alarm, for the life of one link. Nothing is written until it has been given limits. */
export class IgrillBeeper {
  readonly #gatt: Gatt;
  readonly #decoder: IgrillDecoder;
  readonly #queue = new SerialQueue();
  readonly #limits = new Map<number, Limits & { unit: Unit }>();
  readonly #probes: Record<number, number | null> = {};
  /** The device has one "acknowledged" flag for all its probes. These are the ones that it was set for. */
  #silencedFor = new Set<number>();
  /** An earlier link may have left the flag set. */
  #mayBeAcknowledged = true;

  constructor(gatt: Gatt, decoder: IgrillDecoder) {
    this.#gatt = gatt;
    this.#decoder = decoder;
  }

  note(measurement: Measurement | null): void {
    Object.assign(this.#probes, measurement?.probes);
  }

  async setLimits(index: number, limits: Limits): Promise<void> {
    const { unit } = this.#decoder;
    const degrees = (celsius: number | null): number =>
      celsius === null ? IGRILL.nothing : clamp(Math.round(fromCelsius(celsius, unit)), IGRILL.nothing, 0x7fff);
    await this.#gatt.write(IGRILL.threshold(index), wordBytes([limits.low, limits.high].map(degrees), 'LE'));
    if (!sameLimits(this.#limits.get(index), limits)) this.#silencedFor.delete(index);
    this.#limits.set(index, { ...limits, unit });
  }

  silence(): Promise<void> {
    return this.#queue.run(async () => {
      const beeping = this.#probesWithin(ROUNDING_C);
      if (beeping.length === 0) return;
      this.#silencedFor = new Set([...this.#silencedFor, ...beeping]);
      await this.#setAcknowledged(true);
    });
  }

  /** What fails is tried again at the next poll, and must not cost the readings. */
  async sync(): Promise<void> {
    for (const [index, limits] of this.#limits) {
      // The device does not convert its thresholds when its unit is changed.
      if (limits.unit !== this.#decoder.unit) await this.setLimits(index, limits).catch(() => {});
    }
    if (this.#mayBeAcknowledged && this.#limits.size > 0) await this.#queue.run(() => this.#rearm()).catch(() => {});
  }

  async #rearm(): Promise<void> {
    const stillNear = this.#probesWithin(REARM_MARGIN_C).filter((index) => this.#silencedFor.has(index));
    const hasNewAlarm = this.#probesWithin(ROUNDING_C).some((index) => !stillNear.includes(index));
    this.#silencedFor = new Set(hasNewAlarm ? [] : stillNear);
    if (this.#silencedFor.size === 0) await this.#setAcknowledged(false);
  }

  /** Those that are nearer than this to a limit, or beyond it. */
  #probesWithin(celsius: number): number[] {
    return [...this.#limits].flatMap(([index, limits]) =>
      marginOf(this.#probes[index], limits) < celsius ? index : [],
    );
  }

  async #setAcknowledged(acknowledged: boolean): Promise<void> {
    const at = IGRILL.configurationAt;
    this.#mayBeAcknowledged = true;
    const before = await this.#gatt.read(IGRILL.configuration);
    if (before.length >= CONFIGURATION_LENGTH && before[at.acknowledged] !== Number(acknowledged)) {
      this.#decoder.value(IGRILL.configuration, before);
      const after = Buffer.from(before);
      // Some say "°F" here while they are set to °C, and writing that back could switch them.
      after[at.unit] = Number(this.#decoder.unit === 'C');
      after[at.acknowledged] = Number(acknowledged);
      await this.#gatt.write(IGRILL.configuration, after);
    }
    this.#mayBeAcknowledged = acknowledged;
  }
}
