import type { IconName } from '../ui/icons.ts';
import type { Curve, Span } from './curve.ts';

/** A temperature that matters to a line: a step, a limit or a ceiling. */
export interface Level {
  readonly value: number;
  readonly text?: string;
}

/** Values and levels are in the unit that is shown. */
export interface Line extends Curve {
  readonly key: string;
  readonly name: string;
  readonly lineStyle: number;
  /** Of another cook, laid under this one. */
  readonly earlier?: boolean;
  readonly levels?: readonly Level[];
  /** Where it should stay. */
  readonly band?: { readonly low: number; readonly high: number } | null;
  /** When it will reach `value`. */
  readonly finish?: { readonly value: number; readonly at: number; readonly range: Span } | null;
}

export interface ChartEvent {
  readonly at: number;
  readonly icon: IconName;
  readonly text: string;
  readonly alarming?: boolean;
  readonly byUser?: boolean;
}

export interface ChartModel {
  readonly whole: Span;
  /** The present, on a chart that is still growing. */
  readonly now: number | null;
  readonly unit: string;
  readonly lines: readonly Line[];
  readonly events: readonly ChartEvent[];
  /** It is named at the right edge while it lies beyond it. */
  readonly serve?: { readonly at: number; readonly text: string } | null;
  readonly gaps: readonly (Span & { readonly text: string })[];
}

/** What is on show at one moment. */
export interface Scene extends ChartModel {
  readonly visible: Span;
  readonly cursorAt: number | null;
  readonly selection: Span | null;
}
