import { MINUTE } from '../../common/clock.ts';
import type { Unit } from '../../common/temperature.ts';
import { msg } from '../../locales/message.ts';
import { RadioError } from '../../radio/radio.ts';
import { clamp, wordBytes } from '../bytes.ts';
import type { Driver, DriverContext, Limits } from '../family.ts';
import { marginOf, NO_LIMITS, REARM_MARGIN_C, sameLimits } from '../limits.ts';
import type { Model } from '../model.ts';
import { IbbqDecoder } from './decoder.ts';
import { IBBQ, message, modelWith, OPCODE } from './protocol.ts';

const BATTERY_INTERVAL_MS = 5 * MINUTE;

export class IbbqDriver implements Driver {
  model: Model | null;
  readonly #context: DriverContext;
  readonly #decoder = new IbbqDecoder();
  readonly #limits = new Map<number, Limits>();
  /** The probes whose limits are lifted because their alarm was silenced. */
  readonly #lifted = new Set<number>();
  #probes: Readonly<Record<number, number | null>> = {};
  #batteryAskedAt = -Infinity;
  #loginRefused = false;

  constructor(context: DriverContext) {
    this.#context = context;
    this.model = context.model;
  }

  authenticate(): Promise<void> {
    return this.#context.gatt.write(IBBQ.login, IBBQ.credentials);
  }

  /** An xBBQ unit ignores a command that comes before both subscriptions. */
  async start(): Promise<void> {
    for (const uuid of [IBBQ.readings, IBBQ.replies]) {
      await this.#context.gatt.subscribe(uuid, (value) => this.#receive(uuid, value));
    }
    await this.#send(OPCODE.readings, 1);
    await this.#send(OPCODE.ask, OPCODE.version);
  }

  /** Temperatures cannot be read, only received, so this only asks for the battery and re-arms limits. */
  async poll(): Promise<null> {
    if (this.#loginRefused) throw new RadioError('failed', msg('device.error.loginRefused'));
    const now = this.#context.clock.elapsed();
    if (now - this.#batteryAskedAt >= BATTERY_INTERVAL_MS) {
      this.#batteryAskedAt = now;
      await this.#send(OPCODE.ask, OPCODE.battery);
    }
    for (const [index, limits] of this.#limits) {
      if (this.#lifted.has(index) && marginOf(this.#probes[index], limits) >= REARM_MARGIN_C)
        await this.#arm(index, limits);
    }
    return null;
  }

  async setLimits(index: number, limits: Limits): Promise<void> {
    if (this.#lifted.has(index) && sameLimits(this.#limits.get(index), limits)) return;
    this.#limits.set(index, limits);
    await this.#arm(index, limits);
  }

  /** The command lasts five minutes, and some units beep through it, so a breached limit is lifted as well. */
  async silence(): Promise<void> {
    await this.#send(OPCODE.silence, IBBQ.allSockets);
    for (const [index, limits] of this.#limits) {
      if (marginOf(this.#probes[index], limits) <= 0) {
        this.#lifted.add(index);
        await this.#writeLimits(index, NO_LIMITS);
      }
    }
  }

  setDisplayUnit(unit: Unit): Promise<void> {
    return this.#send(OPCODE.displayUnit, unit === 'F' ? 1 : 0);
  }

  #receive(uuid: string, value: Buffer): void {
    const measurement = this.#decoder.value(uuid, value);
    if (measurement?.probes) {
      this.#probes = measurement.probes;
      this.model = modelWith(value.length / 2) ?? this.model;
    }
    if (measurement?.frame?.loginAccepted === false) this.#loginRefused = true;
    if (measurement?.frame?.silenced) this.#context.silenced();
    else this.#context.report(measurement);
  }

  #arm(index: number, limits: Limits): Promise<void> {
    this.#lifted.delete(index);
    return this.#writeLimits(index, limits);
  }

  #writeLimits(index: number, { low, high }: Limits): Promise<void> {
    const tenths = (celsius: number): number => clamp(Math.round(celsius * 10), IBBQ.noLow, IBBQ.noHigh);
    const limits = wordBytes([tenths(low ?? -Infinity), tenths(high ?? Infinity)], 'LE');
    return this.#send(OPCODE.limits, index - 1, ...limits);
  }

  #send(...bytes: number[]): Promise<void> {
    return this.#context.gatt.write(IBBQ.commands, message(...bytes));
  }
}
