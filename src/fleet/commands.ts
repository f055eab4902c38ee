import { SECOND } from '../common/clock.ts';
import { Refusal, textOf } from '../common/errors.ts';
import { sleep, withTimeLimit } from '../common/waiting.ts';
import type { CommandContext, CommandField, CommandResult, CommandValues, DeviceCommand } from '../devices/command.ts';
import { Gatt } from '../devices/gatt.ts';
import { type Message, msg } from '../locales/message.ts';
import { type Link, RadioError } from '../radio/radio.ts';
import type { Device, DeviceContext } from './device.ts';

const CONNECT_TRIES = 3;

export interface CommandRequest {
  readonly id: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly confirmed: boolean;
}

/** Checks a command against its declaration before a byte is sent, since a bad value can lock a device up. */
export async function runCommand(
  device: Device,
  request: CommandRequest,
  context: DeviceContext,
): Promise<CommandResult> {
  const commandWithId = (id: string): DeviceCommand | undefined =>
    device.family.commands?.find((each) => each.id === id);
  const command = commandWithId(request.id);
  if (!command) throw new Refusal('not_found', msg('command.refusal.unknown', { id: request.id }));
  const values = checkedValues(command.fields, request.values);
  if (command.warning && !request.confirmed) {
    throw new Refusal('invalid_payload', msg('command.refusal.unconfirmed', { warning: command.warning }), 'confirmed');
  }
  if (device.record.adoption !== 'adopted') throw new Refusal('device_failed', msg('command.refusal.notAdopted'));
  const running = device.runningCommand && commandWithId(device.runningCommand.id);
  if (running) throw new Refusal('device_failed', msg('command.refusal.busy', { command: running.title }));

  const show = (progress: Device['runningCommand']): void => {
    device.runningCommand = progress;
    context.changed(device);
  };
  show({ id: command.id, done: 0, total: 0 });
  try {
    const commandContext: CommandContext = {
      clock: context.clock,
      model: device.model,
      details: device.view().details,
      connect: (work) => onOwnLink(device, context, work),
      progress: (done, total) => show({ id: command.id, done, total }),
    };
    return await command.run(commandContext, values);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal('device_failed', msg('command.refusal.failed', { command: command.title, cause: textOf(error) }));
  } finally {
    show(null);
  }
}

async function onOwnLink<T>(device: Device, context: DeviceContext, work: (gatt: Gatt) => Promise<T>): Promise<T> {
  const { address } = device.record;
  const { clock, log } = context;
  const { callMs } = context.timing(address);
  const link = await connect(device, context);
  try {
    return await work(new Gatt(link, { address, clock, log, callMs }));
  } finally {
    await withTimeLimit(clock, callMs, () => link.disconnect()).catch(() => {});
  }
}

/** A device that has just disconnected often misses the first attempt. Nothing has been sent, so a retry is safe. */
async function connect({ record: { address }, sightings }: Device, context: DeviceContext): Promise<Link> {
  const { clock, radios } = context;
  for (let attempt = 1; ; attempt++) {
    const radio = sightings.bestToConnect(radios);
    if (!radio) throw new RadioError('unavailable', msg('radio.error.noAdapter'));
    try {
      return await withTimeLimit(clock, context.timing(address).connectMs, (signal) => radio.connect(address, signal));
    } catch (error) {
      sightings.noteFailure(radio);
      if (attempt === CONNECT_TRIES) throw error;
      await sleep(clock, SECOND);
    }
  }
}

function checkedValues(fields: readonly CommandField[], given: CommandRequest['values']): CommandValues {
  const unknown = Object.keys(given).find((name) => !fields.some((field) => field.name === name));
  if (unknown) throw new Refusal('invalid_payload', msg('command.refusal.unknownField'), `values.${unknown}`);
  const needed = fields.filter(({ name, optional }) => !optional || (given[name] ?? '') !== '');
  return Object.fromEntries(needed.map((field) => [field.name, checkedValue(field, given[field.name])]));
}

function checkedValue(field: CommandField, value: unknown): string | number {
  const refuse = (expected: Message): never => {
    throw new Refusal('invalid_payload', expected, `values.${field.name}`);
  };
  switch (field.kind) {
    case 'integer':
      if (typeof value === 'number' && Number.isInteger(value) && value >= field.min && value <= field.max)
        return value;
      return refuse(msg('command.refusal.wholeNumber', { min: field.min, max: field.max }));
    case 'text':
      return typeof value === 'string' && new RegExp(`^(?:${field.pattern})$`).test(value) ? value : refuse(field.hint);
    case 'choice': {
      const options = field.options.map((option) => option.value);
      const chosen = options.find((option) => option === String(value));
      return chosen ?? refuse(msg('command.refusal.oneOf', { options: options.join(', ') }));
    }
  }
}
