import type { CookJson } from '../../api/views/cook.ts';
import type { Curve, Span } from '../chart/curve.ts';
import { cookPath, request } from '../core/api.ts';
import type { ProbeRef } from '../core/names.ts';

/** In °C. */
export interface ProbeCurve extends Curve, ProbeRef {
  readonly label: string | null;
}

/** A cook that is laid under another, for comparison. */
export interface Overlay {
  readonly cook: CookJson;
  readonly curves: readonly ProbeCurve[];
}

export const keyOf = ({ address, probeIndex }: ProbeRef): string => `${address}#${probeIndex}`;

export async function fetchCurves(cookId: string, points: number, span?: Span): Promise<ProbeCurve[]> {
  const within = span ? `&from=${Math.floor(span.from)}&to=${Math.ceil(span.to)}` : '';
  const path = `${cookPath(cookId)}/series?points=${points}${within}`;
  return (await request<{ probes: ProbeCurve[] }>('GET', path)).probes;
}

export const fetchCook = async (id: string): Promise<CookJson> =>
  (await request<{ cook: CookJson }>('GET', cookPath(id))).cook;
