import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { CookJson, StatisticsJson } from '../../api/views/cook.ts';
import { pointsFor } from '../chart/curve.ts';
import type { CookChartData } from '../cook/chart-model.ts';
import { editCook } from '../cook/cook-sheet.ts';
import { fetchCook, fetchCurves, keyOf } from '../cook/series.ts';
import { timeline } from '../cook/timeline.ts';
import { cookPath, request, signed } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { display } from '../core/format.ts';
import { Loaded } from '../core/loaded.ts';
import { cookName } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { confirmed } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { cookAgain } from './cook-again.ts';
import { whenAndHowLong } from './cook-pages.ts';
import { statisticsCards } from './statistics.ts';
import '../cook/cook-chart.ts';

type Recording = CookChartData & { statistics: StatisticsJson };

async function fetchRecording(id: string): Promise<Recording> {
  const [cook, statistics] = await Promise.all([
    fetchCook(id),
    request<StatisticsJson>('GET', `${cookPath(id)}/statistics`),
  ]);
  const curves = await fetchCurves(id, pointsFor(statistics.probes.length));
  return {
    cook,
    curves,
    statistics,
    lineStyleOf: (probe) => Math.max(0, curves.map(keyOf).indexOf(keyOf(probe))),
  };
}

async function remove(cook: CookJson): Promise<void> {
  if (
    !(await confirmed(
      t('panel.history.cook.deleteQuestion'),
      t('panel.history.cook.deleting', { name: cookName(cook) }),
      t('panel.common.delete'),
    ))
  )
    return;
  await request('DELETE', cookPath(cook.id));
  location.replace('#/history');
}

/** A plain link with `download` and no `target` is the one kind that both companion apps save. */
function download({ id }: CookJson, format: 'CSV' | 'JSON'): TemplateResult {
  const query = format === 'CSV' ? `format=csv&unit=${display.unit}` : 'format=json';
  return html`<a class="button tonal" download href=${signed(`${cookPath(id)}/export?${query}`)} aria-label=${t('panel.history.cook.download', { format })}>
    ${icon('download')}${format}
  </a>`;
}

@customElement('pw-cook-page')
export class CookPage extends PanelElement {
  @property() cookId = '';
  readonly #record = new Loaded<Recording>(this);

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#record.load(() => fetchRecording(this.cookId));
  }

  protected override render(): unknown {
    const cook = this.#record.value?.cook;
    return html`<div class="page-head">
        <a class="button round back" href="#/history" aria-label=${t('panel.history.cook.back')}>${icon('back')}</a>
        ${
          cook &&
          html`<div class="grow"><h1 class="clamped">${cookName(cook)}</h1><small>${whenAndHowLong(cook)}</small></div>
            <button class="round" aria-label=${t('panel.history.cook.edit')} @click=${() => this.#edit(cook)}>${icon('edit')}</button>`
        }
      </div>
      ${this.#record.render((record) => this.#body(record))}`;
  }

  async #edit(cook: CookJson): Promise<void> {
    await editCook(cook);
    await this.#record.reload();
  }

  #body(record: Recording): TemplateResult {
    const { cook, statistics, lineStyleOf } = record;
    return html`<div class="split">
        <div class="stack">
          <pw-cook-chart .data=${record}></pw-cook-chart>
          <div class="statistics">${statisticsCards(cook, statistics, lineStyleOf)}</div>
        </div>
        <div class="stack">
          <section class="card">
            <div class="card-head">
              <h2 class="grow">${t('panel.common.notes')}</h2>
              ${cook.notes ? nothing : html`<button @click=${() => this.#edit(cook)}>${t('panel.history.cook.addNotes')}</button>`}
            </div>
            <p class="notes">${cook.notes}</p>
          </section>
          ${timeline(cook, () => this.#record.reload())}
          <div class="actions even">
            ${download(cook, 'CSV')}${download(cook, 'JSON')}
            <button class="danger" @click=${act(() => remove(cook))}>${icon('bin')}${t('panel.common.delete')}</button>
            <button class="filled" @click=${() => cookAgain(cook)}>${icon('again')}${t('panel.history.again.title')}</button>
          </div>
        </div>
      </div>`;
  }
}
