import { html, nothing } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson } from '../../api/views/device.ts';
import { cookPath, request } from '../core/api.ts';
import { live } from '../core/live.ts';
import { cookName } from '../core/names.ts';
import { nextTimeOfDay } from '../core/parse.ts';
import { common, texts } from '../core/texts.ts';
import { type Entries, field, notesField, sheetFoot, submit, switchRow } from '../ui/form.ts';
import { openSheet } from '../ui/sheet.ts';

const t = texts({
  serveAt: ['Serve at', 'Servieren um'],
  serveHint: [
    'Pitwatch says whether the food will be on time, rest included, and alerts when it slips.',
    'Pitwatch sagt, ob das Essen samt Ruhezeit rechtzeitig fertig wird, und meldet Verspätungen.',
  ],
  noServeTime: ['No serving time', 'Keine Servierzeit'],
  devices: ['Devices in this cook', 'Geräte in diesem Garvorgang'],
});

const timeOfDay = (at: string | null): string => (at ? new Date(at).toTimeString().slice(0, 5) : '');

function membership({ address, name, inCook }: Pick<DeviceJson, 'address' | 'name' | 'inCook'>): unknown {
  const path = `api/v1/cook/devices/${encodeURIComponent(address)}`;
  return switchRow(name, inCook, (on) => request(on ? 'PUT' : 'DELETE', path));
}

/** Name and notes, and for the running cook its serving time and devices. Settles when it has closed. */
export function editCook(cook: CookJson): Promise<void> {
  const running = cook.endedAt === null;
  const patch = (change: object): Promise<unknown> => request('PATCH', cookPath(cook.id), change);
  const save = (entries: Entries): Promise<unknown> => {
    const time = entries.text('serveAt');
    const serveAt = time ? new Date(nextTimeOfDay(time, live.now())).toISOString() : null;
    return patch({
      name: entries.text('name') || null,
      notes: entries.text('notes') || null,
      ...(running && time !== timeOfDay(cook.serveAt) && { serveAt }),
    });
  };
  // A phone's time picker cannot always be emptied.
  const clearTime = ({ target }: Event): void => {
    const input = (target as HTMLButtonElement).form?.elements.namedItem('serveAt');
    if (input instanceof HTMLInputElement) input.value = '';
  };
  return openSheet(cookName(cook), (close, state) => {
    // A member that the server has never heard since it started is in no list of devices.
    const unheard = (state.cook?.devices ?? [])
      .filter(({ address, leftAt }) => !leftAt && !state.devices.some((device) => device.address === address))
      .map(({ address, name }) => ({ address, name: name ?? address, inCook: true }));
    return html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(common('name'), 'name', cook.name ?? '', { placeholder: cookName(cook) })}
      ${running ? field(t('serveAt'), 'serveAt', timeOfDay(cook.serveAt), { type: 'time', hint: t('serveHint') }) : nothing}
      ${running && cook.serveAt ? html`<button type="button" @click=${clearTime}>${t('noServeTime')}</button>` : nothing}
      ${notesField(common('notes'), cook.notes ?? '')}
      ${running ? html`<div><h3>${t('devices')}</h3>${[...state.devices, ...unheard].map(membership)}</div>` : nothing}
      ${sheetFoot(common('save'))}
    </form>`;
  });
}
