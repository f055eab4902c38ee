import { html, nothing, type TemplateResult } from 'lit';
import type { DeviceJson } from '../../api/views/device.ts';
import { MINUTE } from '../../common/clock.ts';
import { spanToCelsius } from '../../common/temperature.ts';
import { ApiError, devicePath, probePath, request } from '../core/api.ts';
import { display, duration, number, spanInUnit } from '../core/format.ts';
import { type Socket, socketName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { common, texts } from '../core/texts.ts';
import { type Entries, field, selectRow, sheetFoot, submit, switchRow } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

const t = texts({
  rename: ['Rename', 'Umbenennen'],
  renameHint: ['Leave it empty for the name that it came with.', 'Lass ihn leer für den ursprünglichen Namen.'],
  offset: ['Correction, in °{unit}', 'Korrektur, in °{unit}'],
  offsetHint: [
    'Added to every reading. In ice water a probe should read {freezing} °{unit}: if it reads 1 more, enter -1.',
    'Wird zu jedem Messwert addiert. In Eiswasser soll ein Fühler {freezing} °{unit} zeigen: Zeigt er 1 mehr, gib -1 ein.',
  ],
  settings: ['Settings', 'Einstellungen'],
  beeper: ['Its own beeper', 'Eigener Signalton'],
  beeperHint: [
    'Targets are written to it, so that it beeps too.',
    'Ziele werden auf das Gerät geschrieben, damit es auch piept.',
  ],
  displayUnit: ['Unit on its display', 'Einheit auf dem Display'],
  leave: ['Leave as it is', 'Nicht ändern'],
  unitOverride: ['Unit that it sends', 'Gesendete Einheit'],
  overrideHint: [
    'Set this only if the numbers here differ from its display.',
    'Nur nötig, wenn die Werte hier vom Display abweichen.',
  ],
  detect: ['Detect', 'Erkennen'],
  release: ['Release', 'Freigeben'],
  releaseTitle: ["Release to its maker's app", 'Für die App des Herstellers freigeben'],
  releasing: [
    'Pitwatch lets go of the connection for a while, and then takes it back by itself.',
    'Pitwatch gibt die Verbindung eine Weile frei und holt sie danach von selbst zurück.',
  ],
  unwatched: [
    'It is in the running cook. Until then, do not rely on alarms for it.',
    'Es gehört zum laufenden Garvorgang. Verlasse dich so lange nicht auf seine Alarme.',
  ],
  takeBack: ['Take back', 'Zurückholen'],
  adopt: ['Adopt', 'Übernehmen'],
  ignore: ['Ignore', 'Ignorieren'],
  forget: ['Forget', 'Vergessen'],
  forgetQuestion: ['Forget {name}?', '{name} vergessen?'],
  forgetting: [
    'Its names, corrections and entities are removed, and its cooks stay. While it is switched on it will be found again.',
    'Seine Namen, Korrekturen und Entitäten werden entfernt, seine Garvorgänge bleiben. Solange es eingeschaltet ist, wird es wieder gefunden.',
  ],
});

const MOST_OFFSET_C = 30;
const RELEASE_MINUTES = [5, 15, 60, 480];

const change = ({ address }: DeviceJson, edit: object): Promise<unknown> => request('PATCH', devicePath(address), edit);
const release = ({ address }: DeviceJson, minutes: number): Promise<unknown> =>
  request('POST', `${devicePath(address)}/release`, { minutes });

function rename(device: DeviceJson): Promise<void> {
  return openSheet(t('rename'), (close) => {
    const save = submit((entries) => change(device, { customName: entries.text('name') || null }).then(close));
    return html`<form @submit=${save}>
      ${field(common('name'), 'name', device.name, { hint: t('renameHint'), autofocus: true })}${sheetFoot(common('save'))}
    </form>`;
  });
}

export const renameButton = (device: DeviceJson): TemplateResult =>
  html`<button class="round" aria-label=${t('rename')} @click=${() => rename(device)}>${icon('edit')}</button>`;

export function editProbe(socket: Socket): Promise<void> {
  const { name, index, offset } = socket.probe;
  const { unit } = display;
  const save = (entries: Entries): Promise<unknown> => {
    const most = Math.round(spanInUnit(MOST_OFFSET_C));
    const typed = entries.text('offset') ? entries.number('offset', -most, most) : 0;
    return request('PATCH', probePath(socket), {
      name: entries.text('name') || null,
      offset: spanToCelsius(typed, unit),
    });
  };
  // The number pad of an iPhone has no minus, so the correction gets the whole keyboard.
  const hint = t('offsetHint', { unit, freezing: unit === 'F' ? 32 : 0 });
  return openSheet(
    socketName(index),
    (close) => html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(common('name'), 'name', name ?? '', { placeholder: socketName(index) })}
      ${field(t('offset', { unit }), 'offset', offset ? number(spanInUnit(offset), 2) : '', { hint, placeholder: '0' })}
      ${sheetFoot(common('save'))}
    </form>`,
  );
}

export function deviceSettings(device: DeviceJson): unknown {
  const { offers } = device;
  const unitRow = (key: 'displayUnit' | 'unitOverride', none: string, hint?: string): unknown =>
    offers[key]
      ? selectRow(
          t(key),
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
  if (!offers.deviceAlarm && !offers.displayUnit && !offers.unitOverride) return nothing;
  return html`<section class="card">
    <div class="card-head"><h2>${t('settings')}</h2></div>
    ${offers.deviceAlarm ? switchRow(t('beeper'), device.deviceAlarm, (deviceAlarm) => change(device, { deviceAlarm }), t('beeperHint')) : nothing}
    ${unitRow('displayUnit', t('leave'))}${unitRow('unitOverride', t('detect'), t('overrideHint'))}
  </section>`;
}

function askHowLong(device: DeviceJson): Promise<void> {
  return openSheet(
    t('releaseTitle'),
    (close) => html`<p>${t('releasing')}</p>
      ${device.inCook ? html`<p class="warn">${t('unwatched')}</p>` : nothing}
      <div class="tiles small">
        ${RELEASE_MINUTES.map(
          (minutes) =>
            html`<button class="tile" @click=${act(() => release(device, minutes).then(close))}>${duration(minutes * MINUTE)}</button>`,
        )}
      </div>`,
  );
}

async function forget(device: DeviceJson): Promise<void> {
  if (device.inCook) throw new ApiError('device_in_session');
  if (!(await confirmed(t('forgetQuestion', { name: shortName(device.name) }), t('forgetting'), t('forget')))) return;
  await request('DELETE', devicePath(device.address));
  location.replace('#/devices');
}

export function deviceActions(device: DeviceJson): TemplateResult {
  const button = (kind: string, text: string, work: () => unknown): TemplateResult =>
    html`<button class=${kind} @click=${act(work)}>${text}</button>`;
  const isAdopted = device.adoption === 'adopted';
  return html`<div class="actions">
    ${button('danger', t('forget'), () => forget(device))}
    ${isAdopted ? button('tonal', t('ignore'), () => change(device, { adoption: 'ignored' })) : button('filled', t('adopt'), () => change(device, { adoption: 'adopted' }))}
    ${isAdopted && device.offers.release && !device.releasedUntil ? button('tonal', t('release'), () => askHowLong(device)) : nothing}
    ${device.releasedUntil && button('filled', t('takeBack'), () => release(device, 0))}
  </div>`;
}
