import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import type { CookJson } from '../../api/views/cook.ts';
import type { StateJson } from '../../api/views/state.ts';
import type { Source } from '../../common/channel.ts';
import { request } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { duration, timeNear } from '../core/format.ts';
import { live } from '../core/live.ts';
import { cookName, foodName } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { confirmed } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { cardsOf, leftovers } from './cards.ts';
import type { CookChartData } from './chart-model.ts';
import { editCook, editServeTime } from './cook-sheet.ts';
import { deviceStrip } from './device-strip.ts';
import { endCook } from './ending.ts';
import { firstRun } from './first-run.ts';
import { liveCurves } from './live-curves.ts';
import { endOffer, notices, wakeLine } from './notices.ts';
import { inSheet } from './open-sheet.ts';
import { timeline } from './timeline.ts';
import './cook-chart.ts';

async function end({ foods }: CookJson): Promise<void> {
  const names = foods.filter(({ phase }) => phase !== 'finished').map(foodName);
  const consequence =
    names.length > 0 ? t('panel.cook.endingUnfinished', { names: names.join(', ') }) : t('panel.cook.ending');
  if (await confirmed(t('panel.cook.endQuestion'), consequence, t('panel.cook.end'))) await endCook();
}

async function discard(): Promise<void> {
  if (await confirmed(t('panel.cook.discardQuestion'), t('panel.cook.discarding'), t('panel.cook.discard')))
    await request('POST', 'api/v1/cook/discard');
}

function heading(cook: CookJson): TemplateResult {
  const now = live.now();
  const span = duration(Math.max(now - Date.parse(cook.startedAt), 0));
  const serve = cook.serveAt ? timeNear(cook.serveAt, now) : null;
  return html`<div class="page-head">
    <div class="grow"><h1 class="clamped">${cookName(cook)}</h1><small>${t('panel.cook.running', { span, time: timeNear(cook.startedAt, now) })}</small></div>
    <button class="serve" aria-label=${serve ? t('panel.cook.serveAt', { time: serve }) : nothing} @click=${() => editServeTime(cook)}>
      ${icon('plate')}${serve ?? t('panel.cook.serve')}
    </button>
    <button class="round" aria-label=${t('panel.cook.edit')} @click=${() => editCook(cook)}>${icon('edit')}</button>
  </div>`;
}

const chartDataOf = (cook: CookJson): CookChartData => ({
  cook,
  curves: liveCurves.ofCook,
  lineStyleOf: (probe) => liveCurves.lineStyleOf(probe),
});

@customElement('pw-cook')
export class CookView extends LiveElement {
  protected override follows(): Source<void>[] {
    return [liveCurves.changes, live.ticks];
  }

  protected view(state: StateJson): unknown {
    const { cook, devices } = state;
    const cards = cardsOf(state);
    if (!cook && cards.length === 0) {
      return html`<h1 class="unseen">${t('panel.cook.idle')}</h1>${notices(state)}${firstRun(state)}${deviceStrip(devices)}`;
    }
    const idle = html`<div class="page-head"><div><h1>${t('panel.cook.idle')}</h1><small>${t('panel.cook.invitation')}</small></div></div>`;
    return html`<div class="cook-top">${cook ? heading(cook) : idle}${wakeLine(state)}</div>
      ${notices(state)}
      ${cards.length === 0 ? firstRun(state) : nothing}
      <div class="probes">${repeat(
        cards,
        ({ key }) => key,
        ({ card }) => card,
      )}</div>
      ${endOffer(state)}${leftovers(state)}
      <div class="pair adding">
        <button @click=${inSheet(({ addFood }) => addFood())}>${icon('plus')}${t('panel.cook.addFood')}</button>
        <button @click=${inSheet(({ addTimer }) => addTimer())}>${icon('timer')}${t('panel.cook.addTimer')}</button>
      </div>
      ${cook && keyed(cook.id, this.#record(cook))}
      ${deviceStrip(devices)}
      <div class="actions">
        ${
          cook
            ? html`<button class="danger" @click=${act(discard)}>${icon('bin')}${t('panel.cook.discard')}</button>
                <button class="tonal" @click=${act(() => end(cook))}>${icon('stop')}${t('panel.cook.end')}</button>`
            : html`<button class="tonal" @click=${act(() => request('POST', 'api/v1/cook', {}))}>${icon('play')}${t('panel.cook.record')}</button>`
        }
      </div>`;
  }

  #record(cook: CookJson): TemplateResult {
    return html`<div class="split">
      <pw-cook-chart .data=${guard([liveCurves.revision], () => chartDataOf(cook))}></pw-cook-chart>
      ${guard([cook, live.state?.home.unit], () => timeline(cook))}
    </div>`;
  }
}

export const view = (): TemplateResult => html`<pw-cook class="page wide"></pw-cook>`;
