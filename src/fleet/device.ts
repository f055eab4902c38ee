import { type Cancel, MIN_JUMP_MS, SECOND } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import type { Decoder, Driver, Family } from '../devices/family.ts';
import type { Measurement } from '../devices/measurement.ts';
import type { Model } from '../devices/model.ts';
import type { Advertisement, Radio } from '../radio/radio.ts';
import { Connection } from './connection.ts';
import { DeviceAlarm } from './device-alarm.ts';
import { LiveValues } from './live-values.ts';
import { Publisher } from './publisher.ts';
import { changeForMeasurement, changeForModel } from './record.ts';
import { Sightings } from './sightings.ts';
import type {
  CommandProgress,
  DeviceError,
  DeviceRecord,
  DeviceState,
  DeviceView,
  FleetContext,
  Reading,
  Timing,
  Values,
} from './types.ts';

const BROADCAST_LIFE_MS = 30 * SECOND;
const RELEASE_CHECK_MS = 10 * SECOND;

export interface DeviceContext extends FleetContext {
  timing(address: string): Timing;
  save(record: DeviceRecord, before: DeviceRecord): void;
  stateChanged(device: Device): void;
  /** Something else in its view changed. */
  changed(device: Device): void;
  read(reading: Reading, device: Device): void;
  silenced(device: Device): void;
}

/** One thermometer: turns what its advertisements and its connection say into readings. */
export class Device {
  readonly family: Family;
  readonly sightings: Sightings;
  readonly alarm: DeviceAlarm;
  record: DeviceRecord;
  state: DeviceState;
  runningCommand: CommandProgress | null = null;
  readonly #context: DeviceContext;
  readonly #decoder: Decoder;
  readonly #values: LiveValues;
  readonly #publisher: Publisher;
  #connection: Connection | null = null;
  #connectionEnded: Promise<void> = Promise.resolve();
  #driver: Driver | null = null;
  #error: DeviceError | null = null;
  #inCook = false;
  #canSetDisplayUnit = false;
  #cancelRelease: Cancel = () => {};

  constructor(record: DeviceRecord, family: Family, context: DeviceContext) {
    this.record = record;
    this.family = family;
    this.state = record.adoption === 'nearby' ? 'discovered' : 'disconnected';
    this.#context = context;
    this.#decoder = family.createDecoder(this.model);
    this.sightings = new Sightings(context.clock);
    this.#publisher = new Publisher(context.clock, {
      isLive: () => this.#values.live,
      values: () => this.#values.values(this.record.probes),
      repeatMs: () => context.timing(record.address).pollMs,
      publish: (values, live) => this.#publish(values, live),
    });
    this.#values = new LiveValues(context.clock, () => this.#publisher.publishNow());
    this.alarm = new DeviceAlarm((error) =>
      context.log.warn(`${record.address}: could not set its alarm or display: ${messageOf(error)}`),
    );
  }

  get model(): Model | null {
    return this.family.models.find(({ id }) => id === this.record.modelId) ?? null;
  }

  get #inUse(): boolean {
    return this.record.adoption === 'adopted' && this.record.releasedUntil === null;
  }

  view(): DeviceView {
    const { record, family, model, state, runningCommand } = this;
    const { live, lastReadAt, facts } = this.#values;
    const signal = this.sightings.signal(this.#connection?.radio ?? null);
    return {
      ...record,
      ...this.#values.extras(),
      name: record.customName ?? record.advertisedName ?? model?.name ?? family.vendor,
      probes: record.probes.map((probe) => this.#values.probe(probe)),
      family,
      model,
      state,
      live,
      lastReadAt,
      runningCommand,
      error: this.#error,
      rssi: signal?.rssi ?? null,
      radio: signal?.radio.name ?? null,
      firmware: facts.firmware ?? null,
      deviceUnit: facts.deviceUnit ?? null,
      unitAssumed: facts.unitAssumed ?? false,
      details: facts.details ?? {},
      canSetDisplayUnit: this.#canSetDisplayUnit,
    };
  }

  /** The user's change. If it cannot be stored, this throws and nothing has changed. */
  update(change: Partial<DeviceRecord>): void {
    this.#context.save({ ...this.record, ...change }, this.record);
    this.#apply(change);
  }

  /** A change that the user did not make. It applies even if storing fails: a full disk must not stop readings. */
  learn(change: Partial<DeviceRecord>): void {
    try {
      this.#context.save({ ...this.record, ...change }, this.record);
    } catch (error) {
      this.#context.log.warn(`${this.record.address}: could not be stored: ${messageOf(error)}`);
    }
    this.#apply(change);
  }

  /** Starts or stops whatever the record now calls for. */
  followRecord(): void {
    this.#awaitEndOfRelease();
    const protocol = this.family.connection;
    const connects = protocol && (protocol.wanted?.(this.model) ?? true);
    if (!this.#inUse || (!connects && this.#connection)) void this.#closeConnection();
    else if (connects && !this.#connection) this.#connect(protocol);
    this.alarm.configure(this.record, protocol?.alarm);
  }

  setInCook(inCook: boolean): void {
    const joined = inCook && !this.#inCook;
    this.#inCook = inCook;
    if (joined) this.#connection?.wake();
  }

  hear(advertisement: Advertisement, radio: Radio, model: Model | null): void {
    const wasInReach = this.sightings.inReach;
    const wasHeard = wasInReach || this.sightings.heardOnlyPassively;
    this.sightings.note(radio, advertisement.rssi);
    // A model that is already known may come from a connection, which is more reliable than an advertisement.
    if (model && this.record.modelId === null) this.learn(changeForModel(this.record, model));
    if (advertisement.name && this.record.advertisedName === null) this.learn({ advertisedName: advertisement.name });
    if (radio.canConnect) this.#connection?.advertised();
    if (!wasHeard || (!wasInReach && radio.canConnect)) this.#connection?.wake();
    if (!wasHeard) this.#context.changed(this);
    if (!this.#inUse || this.#driver) return;
    const measurement = this.#decoder.advertisement?.(advertisement, this.#context.bindKeys);
    if (!measurement) return;
    this.#take(measurement, this.family.staleAfterMs ?? BROADCAST_LIFE_MS);
    this.#publisher.publishIfChanged();
  }

  /** Ends the link on purpose, so with no error, and waits for the device to be heard again. */
  async disconnect(): Promise<void> {
    const ended = this.#closeConnection();
    this.sightings.clear();
    this.followRecord();
    await ended;
  }

  /** Stops without publishing a loss, which would raise an alert at each shutdown. */
  stop(): Promise<void> {
    this.#cancelRelease();
    this.#values.clear();
    this.#publisher.cancel();
    return this.#connection?.stop() ?? this.#connectionEnded;
  }

  #apply(change: Partial<DeviceRecord>): void {
    this.record = { ...this.record, ...change };
    this.#context.changed(this);
    this.followRecord();
  }

  /** Checks the wall clock every 10 s, since a Raspberry Pi can boot with an old time and then jump. */
  #awaitEndOfRelease(leftAtMostMs = Infinity): void {
    const { releasedUntil } = this.record;
    const { clock } = this.#context;
    this.#cancelRelease();
    if (releasedUntil === null) return;
    const leftMs = Math.min(releasedUntil - clock.now(), leftAtMostMs);
    if (releasedUntil - clock.now() - leftMs >= MIN_JUMP_MS) {
      // The clock was set back. The end is stored anew, or a restart would go by the old one.
      this.learn({ releasedUntil: clock.now() + leftMs });
      return;
    }
    this.#cancelRelease =
      leftMs > RELEASE_CHECK_MS
        ? clock.after(RELEASE_CHECK_MS, () => this.#awaitEndOfRelease(leftMs - RELEASE_CHECK_MS))
        : clock.after(leftMs, () => this.learn({ releasedUntil: null }));
  }

  #connect(protocol: NonNullable<Family['connection']>): void {
    const { address } = this.record;
    const timing = (): Timing => this.#context.timing(address);
    const silenceLimitMs = (): number => Math.max(this.family.staleAfterMs ?? 0, timing().pollMs + 2 * timing().callMs);
    this.#connection = new Connection(
      {
        address,
        protocol,
        timing,
        silenceLimitMs,
        sightings: this.sightings,
        inCook: () => this.#inCook,
        driverContext: () => ({
          model: this.model,
          unitOverride: () => this.record.unitOverride,
          silenced: () => this.#context.silenced(this),
        }),
        stateChanged: (state) => this.#setState(state),
        reported: (measurement) => {
          this.#take(measurement, silenceLimitMs());
          if (this.#driver) this.#publisher.publishIfChanged();
        },
        polled: (measurement, driver) => {
          if (measurement) this.#take(measurement, silenceLimitMs());
          if (driver !== this.#driver) this.#linkUp(driver);
          else this.alarm.sync();
          if (measurement?.probes) this.#publisher.publishNow();
          else this.#publisher.publishIfChanged();
        },
        failed: (error) => this.#fail(error),
      },
      this.#context,
    );
    this.#connection.start(this.#connectionEnded);
  }

  #linkUp(driver: Driver): void {
    this.#driver = driver;
    this.#error = null;
    this.#canSetDisplayUnit = driver.setDisplayUnit !== undefined;
    if (driver.model && driver.model.id !== this.record.modelId) this.learn(changeForModel(this.record, driver.model));
    this.#setState('polling');
    this.alarm.attach(driver);
  }

  #fail(error: DeviceError): void {
    const level = error.message === this.#error?.message ? 'debug' : 'warn';
    this.#context.log[level](`${this.record.address}: ${error.message}`);
    this.#error = error;
    // Values from advertisements outlive an attempt that never became a link.
    if (this.#driver || !this.#publisher.lastWasLive) this.#dropValues();
    this.#context.changed(this);
  }

  #closeConnection(): Promise<void> {
    this.#connectionEnded = this.#connection?.stop() ?? this.#connectionEnded;
    this.#connection = null;
    this.#error = null;
    this.#dropValues();
    if (this.state !== 'discovered') this.#setState('disconnected');
    return this.#connectionEnded;
  }

  #dropValues(): void {
    this.#driver = null;
    this.alarm.attach(null);
    this.#values.clear();
    this.#publisher.publishNow();
  }

  #take(measurement: Measurement, lifeMs: number): void {
    this.#values.take(measurement, lifeMs);
    const change = changeForMeasurement(this.record, measurement);
    if (change) this.learn(change);
  }

  #publish(values: Values, live: boolean): void {
    if (!this.#connection) this.#setState(live ? 'polling' : 'disconnected');
    this.#context.read({ ...values, address: this.record.address, at: this.#context.clock.now(), live }, this);
  }

  #setState(state: DeviceState): void {
    if (state === this.state) return;
    this.state = state;
    this.#context.stateChanged(this);
  }
}
