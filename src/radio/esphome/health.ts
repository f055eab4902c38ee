import { messageOf } from '../../common/errors.ts';
import type { Health } from '../../common/health.ts';

const TROUBLES = {
  proxy_wrong_key: [
    'does not accept the encryption key',
    "Set esphome_key to the api.encryption.key of the proxy's configuration, or leave it empty if that has none.",
  ],
  proxy_needs_key: [
    'wants an encryption key',
    "Set esphome_key to the api.encryption.key of the proxy's configuration.",
  ],
  proxy_needs_password: ['wants a password', 'Give the proxy an api.encryption.key in place of its api.password.'],
  proxy_unsupported: [
    'is no Bluetooth proxy, or a very old one',
    'Add bluetooth_proxy with active: true to its configuration, and install a current ESPHome.',
  ],
  proxy_taken: [
    'sends its Bluetooth to another client',
    "A proxy serves one client. Disable or delete it in Home Assistant's ESPHome integration.",
  ],
} as const;

/** A proxy that answers, but is of no use as it is. */
export class ProxyTrouble extends Error {
  readonly code: keyof typeof TROUBLES;

  constructor(code: keyof typeof TROUBLES) {
    super(TROUBLES[code][0]);
    this.code = code;
  }
}

function troubleOf(error: unknown): ProxyTrouble | null {
  if (error instanceof ProxyTrouble) return error;
  // The library's errors have no codes.
  if (/Encryption expected/.test(messageOf(error))) return new ProxyTrouble('proxy_needs_key');
  return /Handshake failure|Expected 1 at/.test(messageOf(error)) ? new ProxyTrouble('proxy_wrong_key') : null;
}

export function diagnose(error: unknown, host: string): Health {
  const trouble = troubleOf(error);
  return {
    state: 'problem',
    code: trouble?.code ?? 'proxy_unreachable',
    message: `The ESPHome proxy at ${host} ${trouble?.message ?? `cannot be reached: ${messageOf(error)}`}`,
    fix: trouble
      ? TROUBLES[trouble.code][1]
      : 'Check that it has power and Wi-Fi, and that esphome_proxy is its address.',
  };
}
