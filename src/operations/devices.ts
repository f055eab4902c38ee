import { MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import type { CommandResult, DeviceLog } from '../devices/command.ts';
import type { CommandRequest } from '../fleet/commands.ts';
import type { DeviceChange } from '../fleet/fleet.ts';
import type { DeviceView, ProbeSettings } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import type { Advertisement } from '../radio/radio.ts';
import type { ActiveCook } from './active-cook.ts';
import type { Context } from './context.ts';

export type DeviceEdit = Omit<DeviceChange, 'probes' | 'releasedUntil'>;

/** Thermometers, adopted or merely in range. */
export class Devices {
  readonly #context: Context;
  readonly #cook: ActiveCook;
  readonly #logs = new Map<string, DeviceLog>();

  constructor(context: Context, cook: ActiveCook) {
    this.#context = context;
    this.#cook = cook;
  }

  all(): DeviceView[] {
    return this.#context.fleet.all();
  }

  adopted(): DeviceView[] {
    return this.all().filter(({ adoption }) => adoption === 'adopted');
  }

  find(address: string): DeviceView | undefined {
    return this.#context.fleet.find(address);
  }

  get(address: string): DeviceView {
    return this.#context.fleet.get(address);
  }

  /** The latest frames of devices that no family knows. */
  unknownDevices(): Advertisement[] {
    return this.#context.fleet.unknownDevices.all();
  }

  /** Whether an advertisement is a thermometer's, so that the bridge does not take its only connection. */
  claims(advertisement: Advertisement): boolean {
    return this.#context.fleet.claims(advertisement);
  }

  edit(address: string, edit: DeviceEdit): DeviceView {
    const device = this.get(address);
    const protocol = device.family.connection;
    if (edit.adoption && edit.adoption !== 'adopted') this.#refuseMember(device);
    if (edit.unitOverride && !protocol?.unitOverride) throw unsupported('unitOverride');
    if (edit.deviceAlarm && !protocol?.alarm) throw unsupported('deviceAlarm');
    if (edit.displayUnit && !protocol) throw unsupported('displayUnit');
    return this.#context.fleet.update(address, edit);
  }

  editProbe({ address, probeIndex }: ProbeRef, edit: Partial<Omit<ProbeSettings, 'index'>>): DeviceView {
    const probes = this.get(address).probes.map(({ index, name, offset }) => ({ index, name, offset }));
    const probe = probes.find(({ index }) => index === probeIndex);
    if (!probe) throw new Refusal('not_found', msg('refusal.device.noProbe', { device: address, index: probeIndex }));
    Object.assign(probe, edit);
    return this.#context.fleet.update(address, { probes });
  }

  /** Leaves the device to the vendor's phone app. 0 minutes takes it back. */
  release(address: string, minutes: number): DeviceView {
    const { fleet, clock } = this.#context;
    return fleet.update(address, { releasedUntil: minutes > 0 ? clock.now() + minutes * MINUTE : null });
  }

  forget(address: string): void {
    const device = this.get(address);
    this.#refuseMember(device);
    this.#logs.delete(device.address);
    this.#context.fleet.forget(address);
  }

  async runCommand(address: string, request: CommandRequest): Promise<CommandResult> {
    const result = await this.#context.fleet.runCommand(address, request);
    if (result.log) this.#logs.set(address.toUpperCase(), result.log);
    return result;
  }

  /** The last one that was downloaded from the device since Pitwatch started. */
  log(address: string): DeviceLog {
    const log = this.#logs.get(this.get(address).address);
    if (!log) throw new Refusal('not_found', msg('refusal.device.noLog'));
    return log;
  }

  #refuseMember({ address, name }: DeviceView): void {
    if (this.#cook.has(address)) throw new Refusal('device_in_session', msg('refusal.device.inCook', { device: name }));
  }
}

const unsupported = (field: string): Refusal =>
  new Refusal('invalid_payload', msg('refusal.device.unsupported'), field);
