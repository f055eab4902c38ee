import { textOf } from '../../common/errors.ts';
import { Trouble } from '../../common/retry.ts';
import { TimeLimitError } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { BusError } from './bus.ts';
import { errorName } from './errors.ts';

export const noAdapter = (): Trouble =>
  new Trouble('no_adapter', msg('radio.health.noAdapter'), msg('radio.fix.plugIn'));

export const adapterNotFound = (adapter: string, present: readonly string[]): Trouble =>
  new Trouble(
    'no_adapter',
    msg('radio.health.adapterNotFound', { adapter }),
    msg('radio.fix.chooseAdapter', { adapters: present.join(', ') }),
  );

export const adapterOff = (adapter: string): Trouble =>
  new Trouble('adapter_off', msg('radio.health.adapterOff', { adapter }), msg('radio.fix.switchOn'));

export const scanFailed = (adapter: string, error: unknown): Trouble =>
  new Trouble(
    'scan_failed',
    msg('radio.health.scanFailed', { adapter, cause: textOf(error) }),
    msg('radio.fix.replugIfLasting'),
  );

export function diagnose(error: unknown): Trouble {
  if (error instanceof Trouble) return error;
  const name = errorName(error);
  if (name === 'AccessDenied' || (error instanceof BusError && /EACCES|EPERM|authentication/.test(error.message))) {
    return new Trouble('denied', msg('radio.health.denied'), msg('radio.fix.allowBluez'));
  }
  if (error instanceof BusError) return new Trouble('no_bus', msg('radio.health.noBus'), msg('radio.fix.startBus'));
  if (['ServiceUnknown', 'NameHasNoOwner', 'NoReply'].includes(name)) {
    return new Trouble('no_bluez', msg('radio.health.noBluez'), msg('radio.fix.startBluez'));
  }
  const restart = msg('radio.fix.restartBluez');
  if (error instanceof TimeLimitError) return new Trouble('no_answer', msg('radio.health.bluezSilent'), restart);
  return new Trouble('failed', msg('radio.health.failed', { cause: textOf(error) }), restart);
}
