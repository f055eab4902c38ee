import { html, svg, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Curve } from '../chart/curve.ts';
import { lookClass } from '../chart/looks.ts';
import { fetchCurves } from '../cook/series.ts';
import { PanelElement } from '../core/element.ts';

const POINTS = 60;

function sparkline(curves: readonly Curve[]): TemplateResult {
  const scale = (all: number[]): ((value: number) => string) => {
    const [least, most] = [Math.min(...all), Math.max(...all)];
    return (value) => ((100 * (value - least)) / (most - least || 1)).toFixed(1);
  };
  const x = scale(curves.flatMap(({ times }) => times));
  const y = scale(curves.flatMap(({ values }) => values.flatMap((value) => (value === null ? [] : -value))));
  const path = ({ times, values }: Curve): string =>
    values
      .map((value, place) => {
        const verb = typeof values[place - 1] === 'number' ? 'L' : 'M';
        return value === null ? '' : `${verb}${x(times[place] ?? 0)} ${y(-value)}`;
      })
      .join('');
  return html`<svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
    ${curves.map((curve, look) => svg`<path class=${lookClass(look)} d=${path(curve)}></path>`)}
  </svg>`;
}

/** A cook's curves, small. It is an ornament, so it stays blank if they cannot be had. */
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
