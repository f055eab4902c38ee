import { SECOND } from '../common/clock.ts';
import { targetOf } from '../cook/model/target-view.ts';
import type { LogSample } from '../cook/replay.ts';
import { isAmbient } from '../devices/measurement.ts';
import { DecodedBlock } from '../store/block.ts';
import type { ImportedCook } from './imported.ts';
import { namesAir, namesPit } from './table/headings.ts';

/** Food holds water, so it does not stay above this. */
const BOILING = 100;

interface Probe {
  readonly readings: readonly { at: number; celsius: number }[];
  readonly median: number;
  /** What its label, socket or target says, if anything. */
  readonly role: 'pit' | 'air' | null;
}

function probesOf({ cook, tracks, probes }: ImportedCook): Probe[] {
  return probes.map((probe) => {
    const blocks = tracks.find(({ address }) => address === probe.address)?.blocks ?? [];
    const readings = blocks.flatMap(({ data }) =>
      new DecodedBlock(data).samples().flatMap(({ at, probes }) => {
        const celsius = probes.find(({ index }) => index === probe.probeIndex)?.celsius ?? null;
        return celsius === null ? [] : { at, celsius };
      }),
    );
    const median = Float64Array.from(readings, ({ celsius }) => celsius).sort()[readings.length >> 1] ?? 0;
    const isPit = isAmbient(probe.probeIndex) || targetOf(cook, probe)?.mode === 'range' || namesPit(probe.label);
    return { readings, median, role: isPit ? 'pit' : namesAir(probe.label) ? 'air' : null };
  });
}

/**
 * The first food probe and the pit of a cook, from its start. "Ambient" is the pit only if it is hotter than the food:
 * on a HeaterMeter it is the weather.
 */
export function logSamplesOf(imported: ImportedCook): LogSample[] {
  const probes = probesOf(imported);
  const unnamed = probes.filter(({ role }) => role === null);
  const food = unnamed.find(({ median }) => median <= BOILING) ?? unnamed[0] ?? probes[0];
  const others = probes.filter((probe) => probe !== food);
  const pit =
    others.find(({ role }) => role === 'pit') ??
    others.find(({ role, median }) => median > (role === 'air' ? (food?.median ?? 0) : BOILING));
  const seconds = (at: number): number => (at - imported.cook.startedAt) / SECOND;
  return [
    ...(pit?.readings ?? []).map(({ at, celsius }) => ({ seconds: seconds(at), meat: null, pit: celsius })),
    ...(food?.readings ?? []).map(({ at, celsius }) => ({ seconds: seconds(at), meat: celsius, pit: null })),
  ].sort((a, b) => a.seconds - b.seconds);
}
