import { html, type TemplateResult } from 'lit';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { request } from '../core/api.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { FieldError, field, selectField, sheetFoot, submit } from '../ui/form.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { toast } from '../ui/toast.ts';
import { bridgeDevicePath, titleOf } from './device-summary.ts';

export type Characteristic = BridgeDeviceJson['characteristics'][number];

/** A device that is connected to on demand can take longer than a request usually may. */
export const command = (address: string, verb: string, body?: object): Promise<unknown> =>
  request('POST', `${bridgeDevicePath(address)}/${verb}`, body, null);

export const refOf = ({ service, name }: Characteristic): object => ({ service, characteristic: name });

function formatHint(encoding: Characteristic['encoding']): string {
  if (encoding === 'hex') return t('panel.bridge.device.hex');
  if (encoding.length === 0) return t('panel.bridge.device.bytes');
  return encoding.length > 1 ? t('panel.bridge.device.fields', { types: encoding.join(', ') }) : encoding.join();
}

function valueField({ encoding, payload }: Characteristic): TemplateResult {
  if (String(encoding) !== 'boolean')
    return field(t('panel.bridge.device.value'), 'payload', payload ?? '', {
      hint: formatHint(encoding),
      autofocus: true,
    });
  const options = ['true', 'false'].map((value) => [value, value] as const);
  return selectField(t('panel.bridge.device.value'), 'payload', options, payload ?? 'true');
}

export function askValue(address: string, characteristic: Characteristic): Promise<void> {
  return openSheet(t('panel.bridge.device.writeNamed', { name: shortName(characteristic.name) }), (close) => {
    const write = submit(async (entries) => {
      await command(address, 'write', { ...refOf(characteristic), payload: entries.text('payload') });
      close();
      toast(t('panel.bridge.device.written'));
    });
    return html`<form @submit=${write}>
      ${valueField(characteristic)}${sheetFoot(t('panel.bridge.device.write'))}
    </form>`;
  });
}

export function askPasskey(address: string): Promise<void> {
  return openSheet(t('panel.bridge.device.pair'), (close) => {
    const pair = submit(async (entries) => {
      const digits = entries.text('passkey');
      if (!/^\d{0,6}$/.test(digits)) throw new FieldError('passkey', t('panel.bridge.device.notAPasskey'));
      await command(address, 'pair', digits ? { passkey: Number(digits) } : {});
      close();
      toast(t('panel.bridge.device.paired'));
    });
    return html`<form @submit=${pair}>
      ${field(t('panel.bridge.device.passkey'), 'passkey', '', { hint: t('panel.bridge.device.passkeyHint'), keys: 'numeric' })}${sheetFoot(t('panel.bridge.device.pair'))}
    </form>`;
  });
}

export async function askToForget(device: BridgeDeviceJson): Promise<void> {
  const agreed = await confirmed(
    t('panel.common.forgetQuestion', { name: titleOf(device) }),
    t('panel.bridge.device.forgetting'),
    t('panel.common.forget'),
  );
  if (agreed) await request('DELETE', bridgeDevicePath(device.address));
}
