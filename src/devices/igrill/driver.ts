import { msg } from '../../locales/message.ts';
import { isRadioError, RadioError } from '../../radio/radio.ts';
import { BATTERY_LEVEL } from '../battery-service.ts';
import type { Driver, DriverContext, Limits } from '../family.ts';
import { ambientIndex, type Measurement, mergeMeasurements } from '../measurement.ts';
import { IgrillBeeper } from './beeper.ts';
import { IgrillDecoder } from './decoder.ts';
import { IGRILL, IGRILL_MODELS, type IgrillModel } from './protocol.ts';

export class IgrillDriver implements Driver {
  readonly model: IgrillModel;
  readonly #context: DriverContext;
  readonly #decoder: IgrillDecoder;
  readonly #sockets: string[];
  readonly #extras: string[];
  readonly #beeper: IgrillBeeper;
  /** The newest value of each characteristic since this poll began. A notification can overtake a slow poll. */
  readonly #newest = new Map<string, Measurement>();
  #hasAmbient = false;
  #unitUncertain = true;

  constructor(context: DriverContext) {
    const { gatt } = context;
    const model = IGRILL_MODELS.find(({ service }) => gatt.hasService(service));
    if (!model) throw new RadioError('failed', msg('device.error.noIgrillService'));
    this.model = model;
    this.#context = context;
    this.#decoder = new IgrillDecoder(context.unitOverride);
    this.#beeper = new IgrillBeeper(gatt, this.#decoder);
    this.#sockets = Array.from({ length: model.probes }, (_, i) => IGRILL.probe(i + 1));
    // A Pulse runs on mains power, yet lists a battery.
    const battery = model.extras?.includes('battery') ? [BATTERY_LEVEL] : [];
    this.#extras = [IGRILL.ambient, ...battery, IGRILL.propane, IGRILL.heating].filter((uuid) => gatt.has(uuid));
  }

  /** The answer to a challenge of zeros is the device's own challenge, so no key is needed. */
  async authenticate(): Promise<void> {
    const { gatt } = this.#context;
    await gatt.write(IGRILL.challenge, Buffer.alloc(16));
    await gatt.write(IGRILL.response, await gatt.read(IGRILL.deviceChallenge));
  }

  async start(): Promise<void> {
    const { gatt, report } = this.#context;
    report(await this.#readOptional(IGRILL.firmware));
    for (const uuid of [...this.#sockets, ...this.#extras]) {
      await gatt.subscribeOptional(uuid, (value) => report(this.#note(uuid, this.#decoder.value(uuid, value))));
    }
  }

  /** A steady probe never notifies, so only a read shows that the link is alive. */
  async poll(): Promise<Measurement> {
    if (this.#unitUncertain) await this.#readOptional(IGRILL.configuration);
    this.#newest.clear();
    for (const [at, uuid] of this.#sockets.entries()) this.#note(uuid, await this.#readSocket(at + 1, uuid));
    for (const uuid of this.#extras) this.#note(uuid, await this.#readOptional(uuid));
    await this.#beeper.sync();
    const measurement = mergeMeasurements(...this.#newest.values());
    this.#unitUncertain = measurement.unitAssumed ?? false;
    return measurement;
  }

  async setLimits(probeIndex: number, limits: Limits): Promise<void> {
    if (probeIndex <= this.model.probes) await this.#beeper.setLimits(probeIndex, limits);
  }

  silence(): Promise<void> {
    return this.#beeper.silence();
  }

  #note(uuid: string, measurement: Measurement | null): Measurement | null {
    if (uuid === IGRILL.ambient) {
      // A model with no such sensor may still list it, and must not get a probe that is never there.
      this.#hasAmbient ||= typeof measurement?.probes?.[ambientIndex()] === 'number';
      if (!this.#hasAmbient) return null;
    }
    if (measurement) this.#newest.set(uuid, measurement);
    this.#beeper.note(measurement);
    return measurement;
  }

  async #readSocket(index: number, uuid: string): Promise<Measurement> {
    const noReading = { probes: { [index]: null } };
    try {
      return this.#decoder.value(uuid, await this.#context.gatt.read(uuid)) ?? noReading;
    } catch (error) {
      // Some units answer a read of an empty socket with ATT 0x0e.
      if (isRadioError(error, 'unlikely')) return noReading;
      throw error;
    }
  }

  async #readOptional(uuid: string): Promise<Measurement | null> {
    const value = await this.#context.gatt.readOptional(uuid);
    return value ? this.#decoder.value(uuid, value) : null;
  }
}
