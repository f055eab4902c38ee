import { html, type TemplateResult } from 'lit';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { request } from '../core/api.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import { FieldError, field, selectField, sheetFoot, submit } from '../ui/form.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { toast } from '../ui/toast.ts';
import { bridgeDevicePath, titleOf } from './words.ts';

const t = texts({
  write: ['Write', 'Schreiben'],
  writeNamed: ['Write {name}', '{name} schreiben'],
  written: ['Written', 'Geschrieben'],
  value: ['Value', 'Wert'],
  hex: ['Hexadecimal digits, as 01ff', 'Hexadezimale Ziffern, etwa 01ff'],
  bytes: ['Decimal bytes, as 1,255', 'Dezimale Bytes, etwa 1,255'],
  fields: ['Separated by commas: {types}', 'Durch Kommas getrennt: {types}'],
  pair: ['Pair', 'Koppeln'],
  paired: ['Paired', 'Gekoppelt'],
  passkey: ['Passkey', 'Passkey'],
  passkeyHint: [
    'Leave it empty for the one in your file, or if the device has none.',
    'Lass ihn leer, um den aus deiner Datei zu verwenden, oder wenn das Gerät keinen hat.',
  ],
  notAPasskey: ['A passkey has up to six digits.', 'Ein Passkey hat bis zu sechs Ziffern.'],
  forget: ['Forget', 'Vergessen'],
  forgetQuestion: ['Forget {name}?', '{name} vergessen?'],
  forgetting: [
    'Its pairing and its entities in Home Assistant are removed. Its topics stay.',
    'Seine Kopplung und seine Entitäten in Home Assistant werden entfernt. Seine Topics bleiben.',
  ],
});

export type Characteristic = BridgeDeviceJson['characteristics'][number];

/** A device that is connected to on demand can take longer than a request usually may. */
export const command = (address: string, verb: string, body?: object): Promise<unknown> =>
  request('POST', `${bridgeDevicePath(address)}/${verb}`, body, null);

export const refOf = ({ service, name }: Characteristic): object => ({ service, characteristic: name });

function formatHint(encoding: Characteristic['encoding']): string {
  if (encoding === 'hex') return t('hex');
  if (encoding.length === 0) return t('bytes');
  return encoding.length > 1 ? t('fields', { types: encoding.join(', ') }) : encoding.join();
}

function valueField({ encoding, payload }: Characteristic): TemplateResult {
  if (String(encoding) !== 'boolean')
    return field(t('value'), 'payload', payload ?? '', { hint: formatHint(encoding), autofocus: true });
  const options = ['true', 'false'].map((value) => [value, value] as const);
  return selectField(t('value'), 'payload', options, payload ?? 'true');
}

export function askValue(address: string, characteristic: Characteristic): Promise<void> {
  return openSheet(t('writeNamed', { name: shortName(characteristic.name) }), (close) => {
    const write = submit(async (entries) => {
      await command(address, 'write', { ...refOf(characteristic), payload: entries.text('payload') });
      close();
      toast(t('written'));
    });
    return html`<form @submit=${write}>
      ${valueField(characteristic)}${sheetFoot(t('write'))}
    </form>`;
  });
}

export function askPasskey(address: string): Promise<void> {
  return openSheet(t('pair'), (close) => {
    const pair = submit(async (entries) => {
      const digits = entries.text('passkey');
      if (!/^\d{0,6}$/.test(digits)) throw new FieldError('passkey', t('notAPasskey'));
      await command(address, 'pair', digits ? { passkey: Number(digits) } : {});
      close();
      toast(t('paired'));
    });
    return html`<form @submit=${pair}>
      ${field(t('passkey'), 'passkey', '', { hint: t('passkeyHint'), keys: 'numeric' })}${sheetFoot(t('pair'))}
    </form>`;
  });
}

export async function askToForget(device: BridgeDeviceJson): Promise<void> {
  const agreed = await confirmed(t('forgetQuestion', { name: titleOf(device) }), t('forgetting'), t('forget'));
  if (agreed) await request('DELETE', bridgeDevicePath(device.address));
}
