import { type Clock, every, MINUTE, SECOND } from '../common/clock.ts';
import type { Unit } from '../common/temperature.ts';
import { addressBytes, clamp, wordBytes } from '../devices/bytes.ts';
import type { Limits } from '../devices/family.ts';
import { DISCHARGE_CURVE, FULL_LEVEL, IBBQ, IBBQ_MODELS, message, OPCODE } from '../devices/ibbq/protocol.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import { RadioError } from '../radio/radio.ts';
import { modelCalled, type TimedEmulatorOptions } from './options.ts';
import { type SceneSource, socketsOf } from './scene.ts';
import { refuse } from './session.ts';

export interface IbbqOptions extends TimedEmulatorOptions {
  /** An xBBQ reverses its address, marks an empty socket differently and mixes in counter frames. */
  readonly name?: 'iBBQ' | 'xBBQ';
}

/** An iBBQ that broadcasts its sockets, and after the login streams them and takes commands. */
export class IbbqEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[] = [
    { service: IBBQ.service, uuid: IBBQ.replies, properties: ['notify'] },
    { service: IBBQ.service, uuid: IBBQ.login, properties: ['write'] },
    { service: IBBQ.service, uuid: IBBQ.readings, properties: ['notify'] },
    { service: IBBQ.service, uuid: IBBQ.commands, properties: ['write'] },
  ];
  displayUnit: Unit = 'C';
  /** As when it is near enough to be heard but too far to connect. */
  refusesConnections = false;
  /** Some units accept the silence command and beep on. */
  ignoresSilence = false;
  /** The alarm limits by probe index. */
  readonly limits = new Map<number, Limits>();
  /** Every command taken, oldest first. */
  readonly commands: Buffer[] = [];
  readonly #clock: Clock;
  readonly #scene: SceneSource;
  readonly #name: string;
  readonly #sockets: number;
  #central: Central | null = null;
  #streaming = false;
  #quietUntil = -Infinity;
  #packets = 0;

  constructor({ address, scene, clock, model = 'ibbq_4', name = 'iBBQ' }: IbbqOptions) {
    this.address = address;
    this.#clock = clock;
    this.#scene = scene;
    this.#name = name;
    this.#sockets = modelCalled(model, IBBQ_MODELS).probes;
  }

  get beeping(): boolean {
    const breached = socketsOf(this.#scene(), this.#sockets).some((celsius, position) => {
      const limits = this.limits.get(position + 1);
      return celsius !== null && (celsius < (limits?.low ?? -Infinity) || celsius >= (limits?.high ?? Infinity));
    });
    return breached && this.#clock.elapsed() >= this.#quietUntil;
  }

  pressButton(): void {
    this.#hush();
    this.#central?.notify(IBBQ.replies, message(OPCODE.silence, IBBQ.allSockets));
  }

  advertise(): AdvertisedData {
    const type = this.#name === 'iBBQ' ? 0 : 1 + (this.#packets++ % 2);
    const address = type === 0 ? addressBytes(this.address) : addressBytes(this.address).reverse();
    const counter = Math.floor(this.#clock.elapsed() / (30 * SECOND));
    const body = type === 2 ? wordBytes(Array(this.#sockets).fill(counter), 'LE') : this.#readings();
    const frame = Buffer.concat([Buffer.of(type, 0, 0, 0), address, body]);
    return { name: this.#name, serviceUuids: [IBBQ.service], manufacturerData: [frame] };
  }

  accept(central: Central): PeripheralSession {
    if (this.refusesConnections) throw new RadioError('failed', 'the connection was not established');
    const stop = every(this.#clock, SECOND, () => {
      if (this.#streaming) central.notify(IBBQ.readings, this.#readings());
    });
    return {
      read: refuse,
      write: (uuid, value) => {
        if (uuid === IBBQ.login) {
          this.#central = value.equals(IBBQ.credentials) ? central : null;
          central.notify(IBBQ.replies, message(OPCODE.login, this.#central ? 0 : 1));
        } else if (this.#central === central && value.length === 6) {
          this.commands.push(value);
          central.notify(IBBQ.replies, this.#obey(value));
          if (value[0] === OPCODE.readings && this.#streaming) central.notify(IBBQ.readings, this.#readings());
        }
      },
      close: () => {
        stop();
        this.#central = null;
        this.#streaming = false;
      },
    };
  }

  #obey(command: Buffer): Buffer {
    const [opcode = 0, argument = 0] = command;
    switch (opcode) {
      case OPCODE.ask:
        if (argument === OPCODE.version) return message(OPCODE.version, 1, 0, 3);
        return message(OPCODE.battery, ...wordBytes([levelAt(this.#scene().battery ?? 100), FULL_LEVEL], 'LE'));
      case OPCODE.readings:
        this.#streaming = argument === 1;
        break;
      case OPCODE.displayUnit:
        this.displayUnit = argument === 1 ? 'F' : 'C';
        break;
      case OPCODE.limits: {
        const [low, high] = [command.readInt16LE(2), command.readInt16LE(4)];
        this.limits.set(argument + 1, {
          low: low === IBBQ.noLow ? null : low / 10,
          high: high === IBBQ.noHigh ? null : high / 10,
        });
        break;
      }
      case OPCODE.silence:
        if (!this.ignoresSilence) this.#hush();
        break;
      default:
        return message(OPCODE.receipt, opcode, 5);
    }
    return message(OPCODE.receipt, opcode);
  }

  #hush(): void {
    this.#quietUntil = this.#clock.elapsed() + 5 * MINUTE;
  }

  #readings(): Buffer {
    const empty = this.#name === 'iBBQ' ? -10 : -1;
    const sockets = socketsOf(this.#scene(), this.#sockets);
    return wordBytes(
      sockets.map((celsius) => (celsius === null ? empty : Math.round(celsius * 10))),
      'LE',
    );
  }
}

function levelAt(percent: number): number {
  const steps = clamp(percent, 0, 100) / 10;
  const [below = 0, above = below] = DISCHARGE_CURVE.slice(Math.floor(steps));
  return Math.round(below + (above - below) * (steps % 1));
}
