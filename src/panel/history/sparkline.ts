import { html, svg, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Curve } from '../chart/curve.ts';
import { colourClass } from '../chart/line-style.ts';
import { fetchCurves } from '../cook/series.ts';
import { PanelElement } from '../core/element.ts';

const POINTS = 60;

function sparkline(curves: readonly Curve[]): TemplateResult {
  const scale = (all: number[]): ((value: number) => string) => {
    const [min, max] = [Math.min(...all), Math.max(...all)];
    return (value) => ((100 * (value - min)) / (max - min || 1)).toFixed(1);
  };
  const x = scale(curves.flatMap(({ times }) => times));
  const y = scale(curves.flatMap(({ values }) => values.flatMap((value) => (value === null ? [] : -value))));
  const path = ({ times, values }: Curve): string =>
    values
      .map((value, index) => {
        const verb = typeof values[index - 1] === 'number' ? 'L' : 'M';
        return value === null ? '' : `${verb}${x(times[index] ?? 0)} ${y(-value)}`;
      })
      .join('');
  return html`<svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
    ${curves.map((curve, lineStyle) => svg`<path class=${colourClass(lineStyle)} d=${path(curve)}></path>`)}
  </svg>`;
}

/** A cook's curves, small. It is only decoration, so it stays blank if the request fails. */
@customElement('pw-sparkline')
export class Sparkline extends PanelElement {
  @property() cookId = '';
  @state() private curves: readonly Curve[] = [];

  protected override willUpdate(changed: Map<string, unknown>): void {
    if (!changed.has('cookId')) return;
    const { cookId } = this;
    this.curves = [];
    void fetchCurves(cookId, POINTS).then(
      (curves) => {
        if (cookId === this.cookId) this.curves = curves;
      },
      () => {},
    );
  }

  protected override render(): unknown {
    return sparkline(this.curves);
  }
}
