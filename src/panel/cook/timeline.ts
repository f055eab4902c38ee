import { html, nothing, type TemplateResult } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import { cookPath, request } from '../core/api.ts';
import { clockTime } from '../core/format.ts';
import { nameInCook, type ProbeRef } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { common, texts } from '../core/texts.ts';
import { field, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act, toast } from '../ui/toast.ts';
import { EVENT_ICONS, type EventKind, eventNames, type Happening, happeningsOf } from './happenings.ts';

const t = texts({
  timeline: ['Alerts and events', 'Meldungen und Ereignisse'],
  nothing: ['Nothing has happened yet.', 'Noch ist nichts passiert.'],
  nothingHappened: ['There were no alerts and no events.', 'Es gab keine Meldungen und keine Ereignisse.'],
  older: ['Earlier ({count})', 'Frühere ({count})'],
  noted: ['{event}: noted', '{event}: vermerkt'],
  what: ['What happened?', 'Was ist passiert?'],
  whichFood: ['What did you wrap?', 'Was hast du eingewickelt?'],
  everything: ['Everything', 'Alles'],
  remove: ['Delete "{event}"', '„{event}“ löschen'],
  removing: ['It is taken off the chart.', 'Es wird aus dem Diagramm entfernt.'],
});

const NEWEST_SHOWN = 6;

async function note(cook: CookJson, kind: EventKind, more: { text?: string; probe?: ProbeRef } = {}): Promise<void> {
  await request('POST', `${cookPath(cook.id)}/events`, { kind, ...more });
}

function askForText(cook: CookJson): Promise<void> {
  return openSheet(eventNames('note'), (close) => {
    const save = submit((entries) => note(cook, 'note', { text: entries.required('text') }).then(close));
    return html`<form @submit=${save}>${field(t('what'), 'text', '', { autofocus: true })}${sheetFoot(common('save'))}</form>`;
  });
}

/** Wrapping changes a forecast, so among several foods it matters which. */
function askWhatWasWrapped(cook: CookJson, foods: CookJson['targets']): Promise<void> {
  return openSheet(t('whichFood'), (close) => {
    const choice = (name: string, probe?: ProbeRef): TemplateResult =>
      html`<button class="tile" @click=${act(() => note(cook, 'wrapped', { probe }).then(close))}>${name}</button>`;
    return html`<div class="tiles">
      ${foods.map((food) => choice(nameInCook(cook, food), { address: food.address, probeIndex: food.probeIndex }))}
      ${choice(t('everything'))}
    </div>`;
  });
}

function eventButtons(cook: CookJson): TemplateResult {
  const foods = cook.targets.filter(({ mode }) => mode === 'fixed');
  const press = async (kind: EventKind): Promise<void> => {
    if (kind === 'note') return askForText(cook);
    if (kind === 'wrapped' && foods.length > 1) return askWhatWasWrapped(cook, foods);
    await note(cook, kind);
    toast(t('noted', { event: eventNames(kind) }));
  };
  return html`<div class="event-buttons">
    ${(Object.keys(EVENT_ICONS) as EventKind[]).map(
      (kind) =>
        html`<button class="tonal" @click=${act(() => press(kind))}>${icon(EVENT_ICONS[kind])}${eventNames(kind)}</button>`,
    )}
  </div>`;
}

/** `changed` is for an ended cook, of which the socket tells nothing. */
export function timeline(cook: CookJson, changed?: () => unknown): TemplateResult {
  const running = cook.endedAt === null;
  const remove = async ({ eventId, text }: Happening): Promise<void> => {
    if (!(await confirmed(t('remove', { event: shortName(text) }), t('removing'), common('delete')))) return;
    await request('DELETE', `${cookPath(cook.id)}/events/${eventId}`);
    await changed?.();
  };
  const list = (happenings: Happening[]): TemplateResult => html`<ol class="timeline">
    ${happenings.map(
      (happening) => html`<li class="row">
        <time>${clockTime(happening.at)}</time>
        <span class=${happening.alarming ? 'bad' : 'quiet'}>${icon(happening.icon)}</span>
        <span class="grow">${happening.text}<small>${happening.detail}</small></span>
        ${
          happening.eventId &&
          html`<button class="round" aria-label=${t('remove', { event: shortName(happening.text) })} @click=${act(() => remove(happening))}>
            ${icon('bin')}
          </button>`
        }
      </li>`,
    )}
  </ol>`;
  const all = running ? happeningsOf(cook).reverse() : happeningsOf(cook);
  const older = running ? all.splice(NEWEST_SHOWN) : [];
  return html`<section class="card">
    <div class="card-head"><h2>${t('timeline')}</h2></div>
    ${running ? eventButtons(cook) : nothing}
    ${all.length > 0 ? list(all) : html`<p class="quiet">${t(running ? 'nothing' : 'nothingHappened')}</p>`}
    ${older.length > 0 ? html`<details><summary>${t('older', { count: older.length })}</summary>${list(older)}</details>` : nothing}
  </section>`;
}
