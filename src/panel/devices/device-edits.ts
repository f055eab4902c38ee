import { html, nothing, type TemplateResult } from 'lit';
import type { DeviceJson } from '../../api/views/device.ts';
import { MINUTE } from '../../common/clock.ts';
import { spanToCelsius } from '../../common/temperature.ts';
import { devicePath, panelError, probePath, request } from '../core/api.ts';
import { display, duration, number, spanInUnit } from '../core/format.ts';
import { type Socket, socketName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { type FormValues, field, selectRow, sheetFoot, submit, switchRow } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

const MAX_OFFSET_C = 30;
const RELEASE_MINUTES = [5, 15, 60, 480];

const change = ({ address }: DeviceJson, edit: object): Promise<unknown> => request('PATCH', devicePath(address), edit);
const release = ({ address }: DeviceJson, minutes: number): Promise<unknown> =>
  request('POST', `${devicePath(address)}/release`, { minutes });

function rename(device: DeviceJson): Promise<void> {
  return openSheet(t('panel.devices.edit.rename'), (close) => {
    const save = submit((entries) => change(device, { customName: entries.text('name') || null }).then(close));
    return html`<form @submit=${save}>
      ${field(t('panel.common.name'), 'name', device.name, { hint: t('panel.devices.edit.renameHint'), autofocus: true })}${sheetFoot(t('panel.common.save'))}
    </form>`;
  });
}

export const renameButton = (device: DeviceJson): TemplateResult =>
  html`<button class="round" aria-label=${t('panel.devices.edit.rename')} @click=${() => rename(device)}>${icon('edit')}</button>`;

export function editProbe(socket: Socket): Promise<void> {
  const { name, index, offset } = socket.probe;
  const { unit } = display;
  const save = (entries: FormValues): Promise<unknown> => {
    const max = Math.round(spanInUnit(MAX_OFFSET_C));
    const typed = entries.text('offset') ? entries.number('offset', -max, max) : 0;
    return request('PATCH', probePath(socket), {
      name: entries.text('name') || null,
      offset: spanToCelsius(typed, unit),
    });
  };
  // The number pad of an iPhone has no minus, so the correction gets the whole keyboard.
  const hint = t('panel.devices.edit.offsetHint', { unit, freezing: unit === 'F' ? 32 : 0 });
  return openSheet(
    socketName(index),
    (close) => html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(t('panel.common.name'), 'name', name ?? '', { placeholder: socketName(index) })}
      ${field(t('panel.devices.edit.offset', { unit }), 'offset', offset ? number(spanInUnit(offset), 2) : '', { hint, placeholder: '0' })}
      ${sheetFoot(t('panel.common.save'))}
    </form>`,
  );
}

export function deviceSettings(device: DeviceJson): unknown {
  const { offers } = device;
  const unitRow = (key: 'displayUnit' | 'unitOverride', none: string, hint?: string): unknown =>
    offers[key]
      ? selectRow(
          t(`panel.devices.edit.${key}`),
          [
            ['', none],
            ['C', '°C'],
            ['F', '°F'],
          ],
          device[key] ?? '',
          (unit) => change(device, { [key]: unit || null }),
          hint,
        )
      : nothing;
  const reminds = device.kind === 'thermometer' && device.adoption === 'adopted';
  if (!reminds && !offers.deviceAlarm && !offers.displayUnit && !offers.unitOverride) return nothing;
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.common.settings')}</h2></div>
    ${reminds ? switchRow(t('panel.devices.edit.reminder'), device.unwatchedReminder, (unwatchedReminder) => change(device, { unwatchedReminder }), t('panel.devices.edit.reminderHint')) : nothing}
    ${offers.deviceAlarm ? switchRow(t('panel.devices.edit.beeper'), device.deviceAlarm, (deviceAlarm) => change(device, { deviceAlarm }), t('panel.devices.edit.beeperHint')) : nothing}
    ${unitRow('displayUnit', t('panel.devices.edit.leave'))}${unitRow('unitOverride', t('panel.devices.edit.detect'), t('panel.devices.edit.overrideHint'))}
  </section>`;
}

function askHowLong(device: DeviceJson): Promise<void> {
  return openSheet(
    t('panel.devices.edit.releaseTitle'),
    (close) => html`<p>${t('panel.devices.edit.releasing')}</p>
      ${device.inCook ? html`<p class="warn">${t('panel.devices.edit.unwatched')}</p>` : nothing}
      <div class="tiles small">
        ${RELEASE_MINUTES.map(
          (minutes) =>
            html`<button class="tile" @click=${act(() => release(device, minutes).then(close))}>${duration(minutes * MINUTE)}</button>`,
        )}
      </div>`,
  );
}

async function forget(device: DeviceJson): Promise<void> {
  if (device.inCook) throw panelError('device_in_session');
  if (
    !(await confirmed(
      t('panel.common.forgetQuestion', { name: shortName(device.name) }),
      t('panel.devices.edit.forgetting'),
      t('panel.common.forget'),
    ))
  )
    return;
  await request('DELETE', devicePath(device.address));
  location.replace('#/devices');
}

export function deviceActions(device: DeviceJson): TemplateResult {
  const button = (kind: string, text: string, work: () => unknown): TemplateResult =>
    html`<button class=${kind} @click=${act(work)}>${text}</button>`;
  const isAdopted = device.adoption === 'adopted';
  return html`<div class="actions">
    ${button('danger', t('panel.common.forget'), () => forget(device))}
    ${isAdopted ? button('tonal', t('panel.devices.ignore'), () => change(device, { adoption: 'ignored' })) : button('filled', t('panel.common.adopt'), () => change(device, { adoption: 'adopted' }))}
    ${isAdopted && device.offers.release && !device.releasedUntil ? button('tonal', t('panel.devices.edit.release'), () => askHowLong(device)) : nothing}
    ${device.releasedUntil && button('filled', t('panel.devices.edit.takeBack'), () => release(device, 0))}
  </div>`;
}
