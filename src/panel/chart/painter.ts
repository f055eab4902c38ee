import type uPlot from 'uplot';
import { ICONS } from '../ui/icons.ts';
import { type Span, valueAt } from './curve.ts';
import { colourName, shapeOf } from './line-style.ts';
import type { ChartEvent, Line, Scene } from './model.ts';

/** Above the plot, in CSS pixels. */
export const EVENT_ROW_HEIGHT = 24;

interface Stroke {
  readonly alpha?: number;
  readonly width?: number;
  readonly dash?: number[];
}

/** Paints all but the axes and the curves. It works in CSS pixels, from the plot's top left corner. */
export class Painter {
  readonly #plot: uPlot;
  readonly #scene: Scene;
  readonly #context: CanvasRenderingContext2D;
  readonly #style: CSSStyleDeclaration;
  readonly #width: number;
  readonly #height: number;
  readonly #pixelRatio: number;

  constructor(plot: uPlot, scene: Scene) {
    this.#plot = plot;
    this.#scene = scene;
    this.#context = plot.ctx;
    this.#style = getComputedStyle(plot.root);
    this.#pixelRatio = plot.ctx.canvas.width / plot.width;
    this.#width = plot.bbox.width / this.#pixelRatio;
    this.#height = plot.bbox.height / this.#pixelRatio;
  }

  underCurves(): void {
    this.#within(0, () => {
      for (const gap of this.#scene.gaps) this.#shade(gap, '--quiet', 0.16);
      for (const line of this.#scene.lines) this.#limits(line);
      for (const line of this.#scene.lines) this.#forecast(line);
      this.#levelNames();
    });
  }

  overCurves(): void {
    const { lines, visible, cursorAt, selection, now } = this.#scene;
    this.#within(EVENT_ROW_HEIGHT, () => {
      this.#events();
      this.#serve();
      if (now !== null && this.#x(now) < this.#width - 2) this.#verticalLine(now, '--quiet', { alpha: 0.5 });
      if (selection) this.#shade(selection, '--accent', 0.15);
      if (cursorAt !== null) this.#verticalLine(cursorAt, '--text', {});
      for (const line of lines.filter(({ earlier }) => !earlier)) {
        this.#lonePoints(line);
        const lastAt = line.times.at(line.values.at(-1) === null ? -2 : -1) ?? 0;
        this.#marker(line, cursorAt ?? Math.min(lastAt, visible.to));
      }
    });
  }

  #limits({ band, levels = [], lineStyle }: Line): void {
    const colour = colourName(lineStyle);
    const across = (value: number): string => `M0 ${this.#y(value)}H${this.#width}`;
    for (const { value } of levels) this.#stroke(across(value), colour, { alpha: 0.8, dash: [6, 4] });
    if (!band) return;
    this.#fill(`${across(band.high)}V${this.#y(band.low)}H0z`, colour, 0.08);
    this.#stroke(across(band.high) + across(band.low), colour, { alpha: 0.35, dash: [6, 4] });
  }

  /** Of two names that would overlap, the first is written. */
  #levelNames(): void {
    const taken: number[] = [];
    for (const { value, text } of this.#scene.lines.flatMap(({ levels = [] }) => levels)) {
      const y = this.#y(value) - 4;
      if (!text || taken.some((other) => Math.abs(other - y) < 12)) continue;
      taken.push(y);
      this.#write(text, 4, y, 'left', '--quiet');
    }
  }

  #serve(): void {
    const { serve, visible } = this.#scene;
    if (!serve || serve.at < visible.from) return;
    const isBeyond = serve.at > visible.to;
    if (!isBeyond) this.#verticalLine(serve.at, '--good', { width: 1.5 });
    const x = Math.min(this.#x(serve.at), this.#width);
    const [align, gap] = x < this.#width / 2 ? (['left', 4] as const) : (['right', -4] as const);
    this.#write(isBeyond ? `${serve.text} →` : serve.text, x + gap, this.#height - 6, align, '--good');
  }

  #write(text: string, x: number, y: number, textAlign: CanvasTextAlign, colour: string): void {
    const [fillStyle, strokeStyle] = [colour, '--card'].map((name) => this.#style.getPropertyValue(name));
    const font = '12px Roboto, system-ui, sans-serif';
    Object.assign(this.#context, { font, textAlign, textBaseline: 'alphabetic', fillStyle, strokeStyle });
    Object.assign(this.#context, { globalAlpha: 1, lineWidth: 3, lineJoin: 'round' });
    this.#context.setLineDash([]);
    this.#context.strokeText(text, x, y);
    this.#context.fillText(text, x, y);
  }

  /** A fan from the present reading to the range of finishing times, which lies on the line of the pull. */
  #forecast({ finish, lineStyle, times, values }: Line): void {
    const [lastAt, last] = [times.at(-1), values.at(-1)];
    if (!finish || lastAt === undefined || typeof last !== 'number') return;
    const [colour, start, y] = [colourName(lineStyle), `M${this.#x(lastAt)} ${this.#y(last)}`, this.#y(finish.value)];
    const [early, likely, late] = [finish.range.from, finish.at, finish.range.to].map((at) => this.#x(at));
    this.#fill(`${start}L${early} ${y}H${late}z`, colour, 0.12);
    this.#stroke(`${start}L${likely} ${y}`, colour, { width: 1.5, dash: [1.5, 3] });
    this.#stroke(`M${early} ${y}H${late}M${likely} ${y - 5}v10`, colour, { width: 2.5 });
  }

  /** Where two icons would overlap, the less important event gets only its line. The readout names both. */
  #events(): void {
    const taken: number[] = [];
    const weight = ({ alarming, byUser, icon }: ChartEvent): number =>
      byUser ? 3 : alarming ? 2 : Number(icon !== 'info');
    for (const { at, icon, alarming, byUser } of [...this.#scene.events].sort((a, b) => weight(b) - weight(a))) {
      const [x, colour] = [this.#x(at), alarming ? '--bad' : byUser ? '--accent' : '--quiet'];
      if (x < 0 || x > this.#width) continue;
      this.#verticalLine(at, colour, { alpha: 0.45, dash: [2, 3] });
      if (taken.some((other) => Math.abs(other - x) < 14)) continue;
      taken.push(x);
      this.#moved(x - 8, -20, 2 / 3, () => this.#stroke(ICONS[icon], colour, { width: 2.2 }));
    }
  }

  /** A reading between two gaps is no line, and would not be seen. */
  #lonePoints({ times, values, lineStyle }: Line): void {
    for (const [index, value] of values.entries()) {
      if (value === null || typeof values[index - 1] === 'number' || typeof values[index + 1] === 'number') continue;
      const x = this.#x(times[index] ?? 0);
      if (x >= 0) this.#fill(`M${x - 1.5} ${this.#y(value) - 1.5}h3v3h-3z`, colourName(lineStyle));
    }
  }

  #marker(line: Line, at: number): void {
    const value = valueAt(line, at);
    if (value === null || at < this.#scene.visible.from) return;
    this.#moved(this.#x(at) - 5, this.#y(value) - 5, 10 / 12, () => {
      this.#stroke(shapeOf(line.lineStyle), '--card', { width: 3 });
      this.#fill(shapeOf(line.lineStyle), colourName(line.lineStyle));
    });
  }

  #shade({ from, to }: Span, colour: string, alpha: number): void {
    const left = this.#x(from);
    this.#fill(`M${left} 0H${Math.max(this.#x(to), left + 1)}V${this.#height}H${left}z`, colour, alpha);
  }

  #verticalLine(at: number, colour: string, stroke: Stroke): void {
    this.#stroke(`M${this.#x(at)} 0V${this.#height}`, colour, stroke);
  }

  #x(at: number): number {
    return this.#plot.valToPos(at, 'x');
  }

  #y(value: number): number {
    return this.#plot.valToPos(value, 'y');
  }

  #fill(path: string, colour: string, alpha = 1): void {
    Object.assign(this.#context, { fillStyle: this.#style.getPropertyValue(colour), globalAlpha: alpha });
    this.#context.fill(new Path2D(path));
  }

  #stroke(path: string, colour: string, { alpha = 1, width = 1, dash = [] }: Stroke): void {
    const strokeStyle = this.#style.getPropertyValue(colour);
    Object.assign(this.#context, { strokeStyle, globalAlpha: alpha, lineWidth: width, lineJoin: 'round' });
    this.#context.setLineDash(dash);
    this.#context.stroke(new Path2D(path));
  }

  #moved(x: number, y: number, scale: number, paint: () => void): void {
    this.#context.save();
    this.#context.transform(scale, 0, 0, scale, x, y);
    paint();
    this.#context.restore();
  }

  #within(margin: number, paint: () => void): void {
    this.#moved(this.#plot.bbox.left, this.#plot.bbox.top, this.#pixelRatio, () => {
      this.#context.clip(new Path2D(`M${-margin} ${-margin}H${this.#width + margin}V${this.#height}H${-margin}z`));
      paint();
    });
  }
}
