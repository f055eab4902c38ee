import type { Limits } from '../core/names.ts';
import type { IconName } from '../ui/icons.ts';
import type { Curve, Span } from './curve.ts';

/** Values and limits are in the unit that is shown. */
export interface Line extends Curve {
  readonly key: string;
  readonly name: string;
  readonly lineStyle: number;
  /** Of another cook, laid under this one. */
  readonly earlier?: boolean;
  readonly limits?: Limits | null;
  /** When it will reach its limit. */
  readonly finish?: { readonly at: number; readonly range: Span } | null;
}

export interface ChartEvent {
  readonly at: number;
  readonly icon: IconName;
  readonly text: string;
  readonly alarming?: boolean;
}

export interface ChartModel {
  readonly whole: Span;
  /** The present, on a chart that is still growing. */
  readonly now: number | null;
  readonly unit: string;
  readonly lines: readonly Line[];
  readonly events: readonly ChartEvent[];
  readonly gaps: readonly (Span & { readonly text: string })[];
}

/** What is on show at one moment. */
export interface Scene extends ChartModel {
  readonly visible: Span;
  readonly cursorAt: number | null;
  readonly selection: Span | null;
}
