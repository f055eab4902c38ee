import { messageOf, textOf } from '../../common/errors.ts';
import { Trouble } from '../../common/retry.ts';
import { msg } from '../../locales/message.ts';

type ProxyCode = 'proxy_wrong_key' | 'proxy_needs_key' | 'proxy_needs_password' | 'proxy_unsupported' | 'proxy_taken';

/** A proxy that answers, but is of no use as it is. `diagnose` puts it into words. */
export class ProxyError extends Error {
  readonly code: ProxyCode;

  constructor(code: ProxyCode) {
    super(code);
    this.code = code;
  }
}

function codeOf(error: unknown): ProxyCode | 'proxy_unreachable' {
  if (error instanceof ProxyError) return error.code;
  // The library's errors have no codes.
  if (/Encryption expected/.test(messageOf(error))) return 'proxy_needs_key';
  return /Handshake failure|Expected 1 at/.test(messageOf(error)) ? 'proxy_wrong_key' : 'proxy_unreachable';
}

export function diagnose(error: unknown, host: string): Trouble {
  const code = codeOf(error);
  const values = { host, ...(code === 'proxy_unreachable' && { cause: textOf(error) }) };
  return new Trouble(code, msg(`radio.proxy.${code}.text`, values), msg(`radio.proxy.${code}.fix`));
}
