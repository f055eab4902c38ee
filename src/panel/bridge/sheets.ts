import { html } from 'lit';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { request } from '../core/api.ts';
import { texts } from '../core/texts.ts';
import { FieldError, field, sheetFoot, submit } from '../ui/form.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { toast } from '../ui/toast.ts';
import { bridgeDevicePath, titleOf } from './words.ts';

const t = texts({
  write: ['Write', 'Schreiben'],
  written: ['Written', 'Geschrieben'],
  value: ['Value', 'Wert'],
  hex: ['Hexadecimal digits, as 01ff', 'Hexadezimale Ziffern, etwa 01ff'],
  bytes: ['Decimal bytes, as 1,255', 'Dezimale Bytes, etwa 1,255'],
  fields: ['Separated by commas: {types}', 'Durch Kommas getrennt: {types}'],
  boolean: ['true or false', 'true oder false'],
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

function formatHint({ encoding }: Characteristic): string {
  if (encoding === 'hex') return t('hex');
  if (encoding.length === 0) return t('bytes');
  if (encoding.length > 1) return t('fields', { types: encoding.join(', ') });
  return encoding[0] === 'boolean' ? t('boolean') : encoding.join();
}

export function askValue(address: string, characteristic: Characteristic): Promise<void> {
  return openSheet(characteristic.name, (close) => {
    const write = submit(async (entries) => {
      await command(address, 'write', { ...refOf(characteristic), payload: entries.text('payload') });
      close();
      toast(t('written'));
    });
    return html`<form @submit=${write}>
      ${field(t('value'), 'payload', characteristic.payload ?? '', { hint: formatHint(characteristic) })}
      ${sheetFoot(t('write'))}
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
