import type { Cancel, Clock } from '../common/clock.ts';
import { addressBytes, wordBytes } from '../devices/bytes.ts';
import { type SeriesName, TEMPO_DISC, TEMPO_DISC_MODELS, type TempoDiscModel } from '../devices/tempo-disc/protocol.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import { modelCalled, type TimedEmulatorOptions } from './options.ts';
import type { SceneSource } from './scene.ts';
import { refuse } from './session.ts';

const PACKET_LENGTH = 20;
const PACKET_INTERVAL_MS = 30;
const STREAM_INTERVAL_MS = 500;
const DEFAULT_LOG_INTERVAL_S = 3600;
const SERIES_COMMANDS = ['*logntemp0', '*lognhumi0', '*logndewp0'];
/** The commands that are only confirmed. */
const PLAIN_COMMANDS =
  /^\*(blink|bd|airon|airoff|alrmclr|alrm[12][thd][<>]-?\d+|(sint|txp|ato|sadv|id|d)\d+|c[th]-?\d+)$/;

const lines = (...texts: string[]): Buffer[] => texts.map((text) => Buffer.concat([Buffer.from(text)], PACKET_LENGTH));
const tenths = (values: readonly number[]): Buffer =>
  wordBytes(
    values.map((value) => Math.round(value * 10)),
    'BE',
  );

/** A Tempo Disc in the air of the scene's first socket. It answers one command and hangs up. */
export class TempoDiscEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[] = [
    { service: TEMPO_DISC.service, uuid: TEMPO_DISC.commands, properties: ['write', 'writeWithoutResponse'] },
    { service: TEMPO_DISC.service, uuid: TEMPO_DISC.replies, properties: ['notify'] },
  ];
  name: string;
  fahrenheit = false;
  logInterval = DEFAULT_LOG_INTERVAL_S;
  /** Records, oldest first, each with a value for every series of the model. */
  log: (readonly number[])[] = [];
  /** While it is set the disc hangs up on all else. What a real one says then is not on record. */
  password: string | null = null;
  /** Stages a fault at one packet, counted from 0, of every reply. */
  fault: { readonly atPacket: number; readonly kind: 'disconnect' | 'silence' | 'lost' } | null = null;
  /** Every command that was carried out, oldest first. */
  readonly commands: string[] = [];
  readonly #model: TempoDiscModel;
  readonly #clock: Clock;
  readonly #scene: SceneSource;

  constructor({ address, scene, clock, model = 'tempo_disc_23' }: TimedEmulatorOptions) {
    this.address = address;
    this.name = addressBytes(address).toString('hex', 0, 4).toUpperCase();
    this.#model = modelCalled(model, TEMPO_DISC_MODELS);
    this.#clock = clock;
    this.#scene = scene;
  }

  advertise(): AdvertisedData {
    const { version, series, statistics, scanResponseLength } = this.#model;
    const air = this.#air();
    const frame = Buffer.concat([
      wordBytes([TEMPO_DISC.companyId], 'LE'),
      Buffer.of(version, this.#battery()),
      wordBytes([this.logInterval, this.log.length], 'BE'),
      Buffer.concat([tenths(series.map((name) => air[name]))], 6),
      Buffer.of(this.fahrenheit ? 101 : 1, 0),
    ]);
    const scanResponse = Buffer.concat([tenths(statistics.map((name) => this.#statistic(name)))], scanResponseLength);
    return {
      name: this.name,
      manufacturerData: [statistics.length > 0 ? Buffer.concat([frame, scanResponse]) : frame],
    };
  }

  accept(central: Central): PeripheralSession {
    let cancel: Cancel = () => {};
    const play = (packets: Iterator<Buffer>, intervalMs: number, hangUp: boolean, count = 0): void => {
      cancel = this.#clock.after(intervalMs, () => {
        const next = packets.next();
        const fault = this.fault?.atPacket === count ? this.fault.kind : null;
        if (fault === 'disconnect' || (next.done && hangUp)) central.disconnect();
        else if (!next.done && fault !== 'silence') {
          play(packets, intervalMs, hangUp, count + 1);
          if (fault !== 'lost') central.notify(TEMPO_DISC.replies, next.value);
        }
      });
    };
    return {
      read: refuse,
      write: (_uuid, value) => {
        const command = value.toString('latin1');
        const refused = this.password !== null && command !== `*pwd${this.password}`;
        if (!refused) this.commands.push(command);
        cancel();
        if (refused) play([].values(), PACKET_INTERVAL_MS, true);
        else if (command === '*bur') play(this.#stream(), STREAM_INTERVAL_MS, true);
        else play(this.#obey(command).values(), PACKET_INTERVAL_MS, !SERIES_COMMANDS.includes(command));
      },
      close: () => cancel(),
    };
  }

  #obey(command: string): Buffer[] {
    const [, verb, argument = ''] = /^\*(lint|nam|pwd|units|logger)(.+)$/.exec(command) ?? [];
    const battery = `Batt lvl: ${this.#battery()}%`;
    if (SERIES_COMMANDS.includes(command)) return this.#download([SERIES_COMMANDS.indexOf(command)]);
    switch (verb ?? command) {
      case '*info':
        return lines(`Name: ${this.name}`, `Ver no: ${this.#model.version}`, battery, `Units: ${this.#unit()}`);
      case '*batt':
        return lines(battery);
      case '*tell':
        return lines(`Records: ${this.log.length}`);
      case '*alrmi':
        return lines('Breaches: 0');
      case '*logall':
        return this.#download([...this.#model.series.keys()]);
      case 'logger':
        return lines(...this.log.map((record) => String(record['thd'.indexOf(argument)])));
      case 'lint':
        this.logInterval = Number(argument);
        this.log = [];
        return lines(`Interval: ${argument}s`);
      case 'nam':
        this.name = argument;
        break;
      case 'pwd':
        this.password = this.password === null ? argument : null;
        break;
      case 'units':
        this.fahrenheit = argument === 'f';
        break;
      case '*clr':
        this.log = [];
        break;
      case '*rboot':
        Object.assign(this, { log: [], logInterval: DEFAULT_LOG_INTERVAL_S, fahrenheit: false });
        break;
      default:
        if (!PLAIN_COMMANDS.test(command)) return [];
    }
    return lines('Ok');
  }

  #download(columns: number[]): Buffer[] {
    const count = this.log.length;
    const header = Buffer.of(...wordBytes([count, count, count, 2], 'BE'), 1, 0, 0, 0, 0, 0, TEMPO_DISC.logHeaderEnd);
    const packets = columns.flatMap((column) => {
      const end = column === columns.at(-1) ? [TEMPO_DISC.logEnd] : [TEMPO_DISC.seriesEnd, TEMPO_DISC.seriesEnd];
      const bytes = Buffer.concat([tenths(this.log.map((record) => record[column] ?? 0)), Buffer.from(end)]);
      return Array.from({ length: Math.ceil(bytes.length / PACKET_LENGTH) }, (_, position) =>
        Buffer.concat([bytes.subarray(position * PACKET_LENGTH)], PACKET_LENGTH),
      );
    });
    return [header, ...packets];
  }

  *#stream(): Iterator<Buffer> {
    while (true) yield* lines(`T: ${this.#air().temperature.toFixed(1)}`);
  }

  #air(): Record<SeriesName, number> {
    const { probes, ambient = 20, humidity = 50, pressure = 1013 } = this.#scene();
    const temperature = probes[0] ?? ambient;
    return { temperature, humidity, pressure, dewPoint: temperature - (100 - humidity) / 5 };
  }

  /** Over the whole log and the present reading. */
  #statistic(name: string): number {
    const column = this.#model.series.findIndex((series) => name.toLowerCase().endsWith(series.toLowerCase()));
    const series = this.#model.series[column];
    if (!series) return 0;
    const values = [this.#air()[series], ...this.log.map((record) => record[column] ?? 0)];
    if (name.includes('Mean')) return values.reduce((sum, value) => sum + value) / values.length;
    return /high/i.test(name) ? Math.max(...values) : Math.min(...values);
  }

  #battery(): number {
    return Math.round(this.#scene().battery ?? 100);
  }

  #unit(): string {
    return this.fahrenheit ? 'F' : 'C';
  }
}
