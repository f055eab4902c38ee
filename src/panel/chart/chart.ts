import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Source } from '../../common/channel.ts';
import { HOUR, MINUTE } from '../../common/clock.ts';
import { PanelElement } from '../core/element.ts';
import { clockTime, DAY, dateAndTime, duration, number } from '../core/format.ts';
import { t } from '../core/texts.ts';
import { themeChanges } from '../core/theme.ts';
import { segments } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { fitted, type Span, valueAt } from './curve.ts';
import { Gestures, type GestureTarget } from './gestures.ts';
import { marker } from './line-style.ts';
import type { ChartModel, Line } from './model.ts';
import { Plot } from './plot.ts';

const SPANS = [15 * MINUTE, HOUR, 4 * HOUR, DAY, 7 * DAY];
/** An event this near the cursor, as a share of the width, is named in the readout. */
const NEAR_SHARE = 0.025;

/** Curves over time, with a legend, zoom and a readout. It tells of a change of span by a `zoom` event. */
@customElement('pw-chart')
export class Chart extends PanelElement implements GestureTarget {
  @property({ attribute: false }) model!: ChartModel;
  @state() cursorAt: number | null = null;
  @state() private zoom: Span | null = null;
  @state() private selection: Span | null = null;
  @state() private hiddenKeys: readonly string[] = [];
  /** The time of the zoom, if the zoomed span reached the present. Such a span moves on as time passes. */
  #followsFrom: number | null = null;
  #plot: Plot | null = null;
  readonly #resizes = new ResizeObserver(() => this.requestUpdate());

  get area(): DOMRect {
    return this.#plot?.area ?? this.getBoundingClientRect();
  }

  get visible(): Span {
    const { whole, now } = this.model;
    if (!this.zoom) return whole;
    const passed = now !== null && this.#followsFrom !== null ? now - this.#followsFrom : 0;
    return { from: this.zoom.from + passed, to: this.zoom.to + passed };
  }

  read(at: number | null): void {
    this.cursorAt = at === null ? null : Math.min(Math.max(at, this.visible.from), this.visible.to);
  }

  select(span: Span | null): void {
    this.selection = span;
  }

  zoomTo(span: Span | null): void {
    const { whole, now } = this.model;
    this.zoom = span && fitted(span, whole);
    this.#followsFrom = now !== null && this.zoom && this.zoom.to >= now - 1 ? now : null;
    this.dispatchEvent(new CustomEvent('zoom', { detail: this.zoom }));
  }

  protected override follows(): Source<void>[] {
    return [themeChanges];
  }

  readonly #dismissReadout = ({ target }: Event): void => {
    if (!this.contains(target as Node)) this.cursorAt = null;
  };

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
    addEventListener('pointerdown', this.#dismissReadout);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    this.#plot?.destroy();
    removeEventListener('pointerdown', this.#dismissReadout);
  }

  protected override firstUpdated(): void {
    const host = this.querySelector<HTMLElement>('.plot');
    if (!host) return;
    this.#plot = new Plot(host);
    new Gestures(this).attach(host);
  }

  protected override updated(): void {
    const { model, visible, cursorAt, selection } = this;
    if (this.isConnected) this.#plot?.show({ ...model, lines: this.#lines, visible, cursorAt, selection });
  }

  get #lines(): Line[] {
    return this.model.lines.filter(({ key }) => !this.hiddenKeys.includes(key));
  }

  protected override render(): unknown {
    return html`<div class="plot-frame">
        <div class="plot" role="application" tabindex="0" aria-label=${t('panel.chart.description')}></div>
        <div aria-live=${this.querySelector('.plot:focus') ? 'polite' : 'off'}>${this.#readout()}</div>
      </div>
      <div class="chart-tools">${this.#legend()}${this.#spans()}</div>`;
  }

  #readout(): unknown {
    const { cursorAt: at, model } = this;
    const { from, to } = this.visible;
    if (at === null || at < from || at > to) return nothing;
    const events = model.events.filter((event) => Math.abs(event.at - at) < (to - from) * NEAR_SHARE);
    const gaps = model.gaps.filter((gap) => gap.from <= at && at <= gap.to);
    return html`<div class="readout ${at > (from + to) / 2 ? 'left' : 'right'}">
      <strong>${(model.whole.to - model.whole.from > DAY ? dateAndTime : clockTime)(at)}</strong>
      ${this.#lines.map((line) => {
        const value = valueAt(line, at);
        if (value === null) return nothing;
        return html`<p class=${line.earlier ? 'earlier' : ''}>${marker(line.lineStyle)}<span class="grow clipped">${line.name}</span> <b>${number(value)} ${model.unit}</b></p>`;
      })}
      ${events.slice(0, 3).map((event) => html`<p class="quiet">${icon(event.icon)}<span class="clamped">${event.text}</span></p>`)}
      ${gaps.map((gap) => html`<p class="quiet">${icon('warning')}${gap.text}</p>`)}
    </div>`;
  }

  #legend(): unknown {
    const toggle = (key: string): void => {
      const others = this.hiddenKeys.filter((other) => other !== key);
      this.hiddenKeys = others.length < this.hiddenKeys.length ? others : [...others, key];
    };
    return html`<div class="legend" role="group" aria-label=${t('panel.chart.lines')}>
      ${this.model.lines.map(
        ({ key, name, lineStyle, earlier }) =>
          html`<button class=${earlier ? 'earlier' : ''} aria-pressed=${!this.hiddenKeys.includes(key)} @click=${() => toggle(key)}>
            ${marker(lineStyle)}<span class="clamped">${name}</span>
          </button>`,
      )}
    </div>`;
  }

  /** Zoom for one hand: around the point that is being read, else up to the present. */
  #spans(): unknown {
    const { whole, now } = this.model;
    const end = now ?? whole.to;
    const lengths = SPANS.filter((length) => length < end - whole.from).slice(-3);
    if (lengths.length === 0 && !this.zoom) return nothing;
    const options = lengths.map((length) => [String(length), duration(length)] as const);
    const chosen = this.zoom ? String(Math.round(this.zoom.to - this.zoom.from)) : '';
    return segments(t('panel.chart.span'), [...options, ['', t('panel.chart.all')]], chosen, (choice) => {
      const length = Number(choice);
      const to = this.cursorAt === null ? end : this.cursorAt + length / 2;
      this.zoomTo(length ? { from: to - length, to } : null);
    });
  }
}
