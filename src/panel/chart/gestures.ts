import { type Span, scaledAbout } from './curve.ts';

const MIN_DRAG_PX = 8;
const KEY_STEPS = 50;

export interface GestureTarget {
  readonly area: DOMRect;
  readonly visible: Span;
  readonly cursorAt: number | null;
  read(at: number | null): void;
  select(span: Span | null): void;
  zoomTo(span: Span | null): void;
}

/** One finger reads and two zoom. A mouse reads by hovering and zooms by dragging. */
export class Gestures {
  readonly #chart: GestureTarget;
  /** Each pointer that is down, with the time that it came down on. */
  readonly #held = new Map<number, { at: number; startX: number; x: number }>();
  #pinched = false;

  constructor(chart: GestureTarget) {
    this.#chart = chart;
  }

  attach(element: HTMLElement): void {
    element.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.#down(event);
    });
    element.addEventListener('pointermove', (event) => this.#move(event));
    element.addEventListener('pointerup', (event) => this.#up(event));
    element.addEventListener('pointercancel', () => this.#cancel());
    element.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'mouse' && this.#chart.read(null));
    element.addEventListener('dblclick', () => this.#chart.zoomTo(null));
    element.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    element.addEventListener('keydown', (event) => this.#key(event));
  }

  #share(x: number): number {
    const { left, width } = this.#chart.area;
    return Math.min(Math.max((x - left) / width, 0), 1);
  }

  #timeAt(x: number): number {
    const { from, to } = this.#chart.visible;
    return from + (to - from) * this.#share(x);
  }

  #down({ pointerId, clientX: x }: PointerEvent): void {
    for (const other of this.#held.values()) other.at = this.#timeAt(other.x);
    this.#held.set(pointerId, { at: this.#timeAt(x), startX: x, x });
    this.#pinched = this.#held.size > 1;
    this.#chart.read(this.#pinched ? null : this.#timeAt(x));
  }

  #move({ pointerId, pointerType, clientX: x }: PointerEvent): void {
    const held = this.#held.get(pointerId);
    if (held) held.x = x;
    if (this.#pinched) this.#pinch();
    else this.#chart.read(this.#timeAt(x));
    if (held && pointerType === 'mouse') this.#chart.select(this.#dragged(held));
  }

  /** Keeps under each finger the time that it came down on. */
  #pinch(): void {
    const [a, b] = [...this.#held.values()];
    if (!a || !b) return;
    const length = (b.at - a.at) / (this.#share(b.x) - this.#share(a.x));
    const from = a.at - length * this.#share(a.x);
    if (length > 0 && Number.isFinite(length)) this.#chart.zoomTo({ from, to: from + length });
  }

  #dragged({ at, startX, x }: { at: number; startX: number; x: number }): Span | null {
    const end = this.#timeAt(x);
    return Math.abs(x - startX) < MIN_DRAG_PX ? null : { from: Math.min(at, end), to: Math.max(at, end) };
  }

  #up({ pointerId, pointerType }: PointerEvent): void {
    const held = this.#held.get(pointerId);
    const span = held && pointerType === 'mouse' && this.#dragged(held);
    this.#held.delete(pointerId);
    this.#pinched &&= this.#held.size > 0;
    this.#chart.select(null);
    if (span) this.#chart.zoomTo(span);
  }

  /** The finger has gone on to scroll the page. */
  #cancel(): void {
    this.#held.clear();
    this.#pinched = false;
    this.#chart.read(null);
  }

  /** A pinch on a trackpad arrives as a wheel with Ctrl. A plain wheel is left to scroll the page. */
  #wheel(event: WheelEvent): void {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const factor = Math.exp(Math.min(Math.max(event.deltaY, -30), 30) / 100);
    this.#chart.zoomTo(scaledAbout(this.#chart.visible, this.#timeAt(event.clientX), factor));
  }

  #key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const chart = this.#chart;
    const { from, to } = chart.visible;
    const at = chart.cursorAt ?? (from + to) / 2;
    const step = (direction: number): void => {
      const by = (direction * (to - from)) / KEY_STEPS;
      if (at + by < from || at + by > to) chart.zoomTo({ from: from + by, to: to + by });
      chart.read(at + by);
    };
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      '+': () => chart.zoomTo(scaledAbout(chart.visible, at, 0.5)),
      '-': () => chart.zoomTo(scaledAbout(chart.visible, at, 2)),
      Escape: () => chart.read(null),
    };
    const action = actions[event.key];
    if (action) event.preventDefault();
    action?.();
  }
}
