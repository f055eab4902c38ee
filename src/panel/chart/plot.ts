import uPlot from 'uplot';
import { MINUTE } from '../../common/clock.ts';
import { clockTime, DAY, number, shortDate } from '../core/format.ts';
import { valueAt } from './curve.ts';
import { colourName } from './line-style.ts';
import type { Scene } from './model.ts';
import { EVENT_ROW_HEIGHT, Painter } from './painter.ts';

/** uPlot's mode in which a `null` also blanks the times that only other lines have. */
const WIDEN_GAPS = 2;
const MIN_DEGREES = 6;

/** Holds every value in view, and the levels. */
function valueRange({ lines, visible }: Scene): [number, number] {
  const shown = lines.flatMap((line) => [
    ...line.values.filter(
      (_, index) => (line.times[index] ?? 0) >= visible.from && (line.times[index] ?? 0) <= visible.to,
    ),
    ...[valueAt(line, visible.from), valueAt(line, visible.to), line.band?.low, line.band?.high],
    ...(line.levels ?? []).map(({ value }) => value),
  ]);
  const values = shown.filter((value) => typeof value === 'number');
  if (values.length === 0) return [0, 100];
  const [min, max] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const margin = Math.max((max - min) * 0.05, (MIN_DEGREES - (max - min)) / 2);
  return [min - margin, max + margin];
}

function timeLabel(at: number, step: number): string {
  if (step >= DAY || (step >= DAY / 4 && new Date(at).getHours() === 0)) return shortDate(at);
  // A tick within a minute would repeat that minute's label.
  return at % MINUTE === 0 ? clockTime(at) : '';
}

function aligned({ lines, whole }: Scene): uPlot.AlignedData {
  const tables: uPlot.AlignedData[] = [
    [[whole.from, whole.to]],
    ...lines.map(({ times, values }): uPlot.AlignedData => [times, values]),
  ];
  return uPlot.join(
    tables,
    tables.map(() => [WIDEN_GAPS, WIDEN_GAPS]),
  );
}

/** A uPlot that shows a scene. It is built again only when the set of lines changes. */
export class Plot {
  readonly #host: HTMLElement;
  #plot: uPlot | null = null;
  #scene: Scene | null = null;
  #built = '';

  constructor(host: HTMLElement) {
    this.#host = host;
  }

  /** Where the curves are, on the screen. */
  get area(): DOMRect {
    return (this.#plot?.over ?? this.#host).getBoundingClientRect();
  }

  show(scene: Scene): void {
    const size = { width: this.#host.clientWidth, height: this.#host.clientHeight };
    if (size.width === 0) return;
    this.#scene = scene;
    const built = scene.lines.map(({ key, lineStyle }) => key + lineStyle).join();
    if (built !== this.#built) this.destroy();
    this.#built = built;
    this.#plot ??= new uPlot({ ...size, ...this.#options(scene) }, aligned(scene), this.#host);
    const plot = this.#plot;
    const [min, max] = valueRange(scene);
    plot.batch(() => {
      if (plot.width !== size.width || plot.height !== size.height) plot.setSize(size);
      plot.setData(aligned(scene), false);
      // From a fraction of a millisecond, uPlot puts its ticks beside the full minutes, and they get no label.
      plot.setScale('x', { min: Math.floor(scene.visible.from), max: scene.visible.to });
      plot.setScale('y', { min, max });
      plot.redraw(false, true);
    });
  }

  destroy(): void {
    this.#plot?.destroy();
    this.#plot = null;
  }

  #options({ lines }: Scene): Omit<uPlot.Options, 'width' | 'height'> {
    const colour = (name: string) => (): string => getComputedStyle(this.#host).getPropertyValue(name);
    const paint = (layer: 'underCurves' | 'overCurves') => (plot: uPlot) => {
      if (this.#scene) new Painter(plot, this.#scene)[layer]();
    };
    const axis: uPlot.Axis = {
      stroke: colour('--quiet'),
      font: '12px Roboto, system-ui, sans-serif',
      grid: { stroke: colour('--line'), width: 1 },
      ticks: { show: false },
    };
    const timeLabels: uPlot.Axis.Values = (_plot, times, _axis, _space, step) => times.map((at) => timeLabel(at, step));
    const sign = (): string => /^[°%]/.exec(this.#scene?.unit ?? '')?.[0] ?? '';
    return {
      ms: 1,
      padding: [EVENT_ROW_HEIGHT, 14, 0, 0],
      cursor: { show: false },
      legend: { show: false },
      scales: { x: { auto: false }, y: { auto: false } },
      axes: [
        { ...axis, grid: { show: false }, size: 26, space: 70, values: timeLabels },
        {
          ...axis,
          size: 42,
          space: 36,
          values: (_plot, values) => values.map((value) => number(value) + sign()),
        },
      ],
      series: [
        {},
        ...lines.map(({ lineStyle, earlier }) => ({
          stroke: colour(colourName(lineStyle)),
          points: { show: false },
          pxAlign: 0,
          ...(earlier ? { width: 1.25, alpha: 0.6, dash: [4, 4].map((px) => px * devicePixelRatio) } : { width: 2 }),
        })),
      ],
      hooks: { drawAxes: [paint('underCurves')], draw: [paint('overCurves')] },
    };
  }
}
