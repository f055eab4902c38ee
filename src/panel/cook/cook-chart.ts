import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Source } from '../../common/channel.ts';
import { pointsFor, type Span, spliced } from '../chart/curve.ts';
import { PanelElement } from '../core/element.ts';
import { withTexts } from '../core/language.ts';
import { live } from '../core/live.ts';
import { cookName } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { type CookChartData, chartModel } from './chart-model.ts';
import { overlays } from './overlay.ts';
import { fetchCurves, keyOf, type ProbeCurve } from './series.ts';
import '../chart/chart.ts';

const ZOOM_DEBOUNCE_MS = 300;

/** A cook's chart, running or ended. Zooming in fetches the readings that the overview leaves out. */
@customElement('pw-cook-chart')
export class CookChart extends PanelElement {
  @property({ attribute: false }) data!: CookChartData;
  @state() private detail: readonly ProbeCurve[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  protected override follows(): Source<void>[] {
    return [overlays.changes];
  }

  #zoomed({ detail: span }: CustomEvent<Span | null>): void {
    clearTimeout(this.#timer);
    if (!span) return;
    const { cook, curves } = this.data;
    const timer = setTimeout(async () => {
      // Without the detail, the overview is still right.
      const detail = await fetchCurves(cook.id, pointsFor(curves.length), span).catch(() => []);
      if (timer === this.#timer) this.detail = detail;
    }, ZOOM_DEBOUNCE_MS);
    this.#timer = timer;
  }

  protected override render(): unknown {
    const { cook } = this.data;
    const curves = this.data.curves.map((curve) => {
      const detail = this.detail.find((other) => keyOf(other) === keyOf(curve));
      return detail ? { ...curve, ...spliced(curve, detail) } : curve;
    });
    const overlay = overlays.under(cook.id);
    const model = chartModel({ ...this.data, curves }, overlay, live.now());
    const pick = act(async () => (await withTexts(import('../history/overlay-picker.ts'))).pickOverlay(cook.id));
    return html`<section class="card">
      <div class="card-head">
        <h2 class="grow">${t('panel.cook.chart.title')}</h2>
        ${
          overlay
            ? html`<button class="tonal" aria-label=${t('panel.cook.chart.remove', { name: cookName(overlay.cook) })} @click=${() => overlays.choose(cook.id, null)}>
                <span class="clipped">${cookName(overlay.cook)}</span>${icon('close')}
              </button>`
            : html`<button @click=${pick}>${icon('layers')}${t('panel.cook.chart.compare')}</button>`
        }
      </div>
      <pw-chart .model=${model} @zoom=${(event: CustomEvent<Span | null>) => this.#zoomed(event)}></pw-chart>
      ${model.lines.some(({ finish }) => finish) ? html`<small class="chart-note">${t('panel.cook.chart.forecast')}</small>` : nothing}
    </section>`;
  }
}
