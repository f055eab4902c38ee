import { messageOf } from '../../common/errors.ts';
import type { Health } from '../../common/health.ts';
import { health } from '../../common/health.ts';
import { Trouble } from '../../common/retry.ts';
import { msg } from '../../locales/message.ts';

const noAdapter = (): Trouble => new Trouble('no_adapter', msg('radio.health.noAdapter'), msg('radio.fix.noblePlugIn'));
const denied = (): Trouble => new Trouble('denied', msg('radio.health.denied'), msg('radio.fix.nobleAllow'));

export const NO_ANSWER = health(
  'problem',
  'no_answer',
  msg('radio.health.adapterSilent'),
  msg('radio.fix.nobleReplug'),
);

export const badAdapter = (adapter: string): Health =>
  health('problem', 'no_adapter', msg('radio.health.nobleAdapterName', { adapter }), msg('radio.fix.nobleAdapterName'));

/** For each of noble's states but `poweredOn`. */
export function healthOfState(state: string): Health {
  if (state === 'unauthorized') return denied().health;
  if (state === 'unsupported') return noAdapter().health;
  return health('problem', 'adapter_off', msg('radio.health.adapterOffOrUnplugged'), msg('radio.fix.nobleSwitchOn'));
}

export function diagnose(error: unknown): Trouble {
  // A failed `require` lists its whole stack of modules.
  const cause = messageOf(error).split('\n')[0] ?? '';
  if (/EAFNOSUPPORT|EPROTONOSUPPORT|ENODEV|No compatible USB/.test(cause)) return noAdapter();
  if (/EPERM|EACCES/.test(cause)) return denied();
  if (/Cannot find|NODE_MODULE_VERSION|No native build/.test(cause)) {
    return new Trouble('no_noble', msg('radio.health.noNoble'), msg('radio.fix.nobleInstall'));
  }
  return new Trouble('failed', msg('radio.health.failed', { cause }), msg('radio.fix.replug'));
}
