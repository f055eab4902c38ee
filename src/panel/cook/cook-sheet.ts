import { html, nothing } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson } from '../../api/views/device.ts';
import { cookPath, memberPath, request } from '../core/api.ts';
import { live } from '../core/live.ts';
import { cookName } from '../core/names.ts';
import { nextTimeOfDay } from '../core/parse.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { type FormValues, field, notesField, sheetFoot, submit, switchRow } from '../ui/form.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

const timeOfDay = (at: string | null): string => (at ? new Date(at).toTimeString().slice(0, 5) : '');

function membership(device: Pick<DeviceJson, 'address' | 'name' | 'inCook'>): unknown {
  const [path, name] = [memberPath(device.address), shortName(device.name)];
  return switchRow(name, device.inCook, async (on) => {
    if (on) await request('PUT', path);
    else if (
      await confirmed(
        t('panel.cook.cookSheet.leaveQuestion', { name }),
        t('panel.cook.cookSheet.leaving'),
        t('panel.cook.cookSheet.leave'),
      )
    )
      await request('DELETE', path);
  });
}

const patch = ({ id }: CookJson, change: object): Promise<unknown> => request('PATCH', cookPath(id), change);

export function editServeTime(cook: CookJson): Promise<void> {
  const save = (entries: FormValues): Promise<unknown> =>
    patch(cook, { serveAt: new Date(nextTimeOfDay(entries.required('serveAt'), live.now())).toISOString() });
  return openSheet(t('panel.cook.cookSheet.serveTime'), (close) => {
    const clear = act(() => patch(cook, { serveAt: null }).then(close));
    return html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(t('panel.cook.cookSheet.serveAt'), 'serveAt', timeOfDay(cook.serveAt), { type: 'time', hint: t('panel.cook.cookSheet.serveHint') })}
      ${sheetFoot(t('panel.common.save'), cook.serveAt && html`<button type="button" @click=${clear}>${t('panel.cook.cookSheet.noServeTime')}</button>`)}
    </form>`;
  });
}

/** Name and notes, and the devices of the running cook. Settles when it has closed. */
export function editCook(cook: CookJson): Promise<void> {
  const save = (entries: FormValues): Promise<unknown> =>
    patch(cook, { name: entries.text('name') || null, notes: entries.text('notes') || null });
  return openSheet(cookName(cook), (close, state) => {
    // A member that the server has never heard since it started is in no list of devices.
    const unheard = (state.cook?.devices ?? [])
      .filter(({ address, leftAt }) => !leftAt && !state.devices.some((device) => device.address === address))
      .map(({ address, name }) => ({ address, name: name ?? address, inCook: true }));
    return html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(t('panel.common.name'), 'name', cook.name ?? '', { placeholder: cookName(cook) })}
      ${notesField(t('panel.common.notes'), cook.notes ?? '')}
      ${cook.endedAt ? nothing : html`<div><h3>${t('panel.cook.cookSheet.devices')}</h3>${[...state.devices, ...unheard].map(membership)}</div>`}
      ${sheetFoot(t('panel.common.save'))}
    </form>`;
  });
}
