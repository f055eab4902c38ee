import { html, nothing, type TemplateResult } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import { cookPath, request } from '../core/api.ts';
import { clockTime } from '../core/format.ts';
import { type FoodJson, foodName, type StepJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { field, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act, toast } from '../ui/toast.ts';
import { EVENT_ICONS, type EventKind, type TimelineEvent, timelineOf } from './events.ts';

const NEWEST_SHOWN = 6;

async function note(cook: CookJson, kind: EventKind, more: { text?: string; foodId?: string } = {}): Promise<void> {
  await request('POST', `${cookPath(cook.id)}/events`, { kind, ...more });
}

function askForText(cook: CookJson): Promise<void> {
  return openSheet(t('panel.cook.event.note'), (close) => {
    const save = submit((entries) => note(cook, 'note', { text: entries.required('text') }).then(close));
    return html`<form @submit=${save}>${field(t('panel.cook.timeline.what'), 'text', '', { autofocus: true })}${sheetFoot(t('panel.common.save'))}</form>`;
  });
}

/** Wrapping changes a forecast, so among several foods it matters which. */
function askWhatWasWrapped(cook: CookJson, foods: readonly FoodJson[]): Promise<void> {
  return openSheet(t('panel.cook.timeline.whichFood'), (close) => {
    const choice = (food: FoodJson): TemplateResult =>
      html`<button class="tile" @click=${act(() => note(cook, 'wrapped', { foodId: food.id }).then(close))}>${foodName(food)}</button>`;
    return html`<div class="tiles">${foods.map(choice)}</div>`;
  });
}

function eventButtons(cook: CookJson): TemplateResult {
  const foods = cook.foods.filter(({ offAt }) => offAt === null);
  // A wrap that is in a plan has its button on the card.
  const isWrap = ({ action, skippedAt }: StepJson): boolean => action === 'wrap' && skippedAt === null;
  const offersWrap = foods.length === 0 || !foods.every(({ steps }) => steps.some(isWrap));
  const kinds = (Object.keys(EVENT_ICONS) as EventKind[]).filter((kind) => kind !== 'wrapped' || offersWrap);
  const press = async (kind: EventKind): Promise<void> => {
    if (kind === 'note') return askForText(cook);
    if (kind === 'wrapped' && foods.length > 1) return askWhatWasWrapped(cook, foods);
    await note(cook, kind);
    toast(t('panel.cook.timeline.noted', { event: t(`panel.cook.event.${kind}`) }));
  };
  return html`<div class="event-buttons">
    ${kinds.map(
      (kind) =>
        html`<button class="tonal" @click=${act(() => press(kind))}>${icon(EVENT_ICONS[kind])}${t(`panel.cook.event.${kind}`)}</button>`,
    )}
  </div>`;
}

/** `changed` reloads an ended cook, whose changes the WebSocket does not send. */
export function timeline(cook: CookJson, changed?: () => unknown): TemplateResult {
  const running = cook.endedAt === null;
  const remove = async ({ eventId, text }: TimelineEvent): Promise<void> => {
    if (
      !(await confirmed(
        t('panel.cook.timeline.remove', { event: shortName(text) }),
        t('panel.cook.timeline.removing'),
        t('panel.common.delete'),
      ))
    )
      return;
    await request('DELETE', `${cookPath(cook.id)}/events/${eventId}`);
    await changed?.();
  };
  const list = (events: TimelineEvent[]): TemplateResult => html`<ol class="timeline">
    ${events.map(
      (event) => html`<li class="row ${event.byUser ? 'by-user' : ''}">
        <time>${clockTime(event.at)}</time>
        <span class=${event.alarming ? 'bad' : 'quiet'}>${icon(event.icon)}</span>
        <span class="grow">${event.byUser ? html`<span class="unseen">${t('panel.cook.timeline.byYou')}</span> ` : nothing}${event.text}<small>${event.detail}</small></span>
        ${
          event.eventId &&
          html`<button class="round" aria-label=${t('panel.cook.timeline.remove', { event: shortName(event.text) })} @click=${act(() => remove(event))}>
            ${icon('bin')}
          </button>`
        }
      </li>`,
    )}
  </ol>`;
  const all = running ? timelineOf(cook).reverse() : timelineOf(cook);
  const older = running ? all.splice(NEWEST_SHOWN) : [];
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.cook.timeline.title')}</h2></div>
    ${running ? eventButtons(cook) : nothing}
    ${all.length > 0 ? list(all) : html`<p class="quiet">${t(running ? 'panel.cook.timeline.nothing' : 'panel.cook.timeline.nothingHappened')}</p>`}
    ${older.length > 0 ? html`<details><summary>${t('panel.cook.timeline.older', { count: older.length })}</summary>${list(older)}</details>` : nothing}
  </section>`;
}
