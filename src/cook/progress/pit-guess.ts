import { MINUTE } from '../../common/clock.ts';
import { isAmbient } from '../../devices/measurement.ts';
import { type Cook, pitOn } from '../model/cook.ts';
import { type ProbeRef, probeKey, sameProbe } from '../model/probe.ts';
import { HOTTEST_FOOD } from '../signal/air.ts';
import { median } from '../signal/series.ts';
import type { Signal } from '../signal/signal.ts';
import type { CookMemory } from './memory.ts';

/** An ambient sensor that is cooler than this is on the patio. */
const LIT = 45;
/** Longer than a probe lies on the grate on its way into the meat. */
const PLAIN_AFTER_MS = 3 * MINUTE;
/** No food gets from a room to `celsius` this fast and then stays there, level, for `staysMs`. */
const COOL_PIT = { celsius: 85, withinMs: 30 * MINUTE, from: 40, staysMs: 10 * MINUTE };

function isCoolPit({ all }: Signal, now: number): boolean {
  const earlier = all.between(now - COOL_PIT.staysMs - COOL_PIT.withinMs, now - COOL_PIT.staysMs);
  const left = earlier.findLastIndex(({ celsius }) => celsius <= COOL_PIT.from);
  const arrived = earlier.findIndex(({ celsius }, place) => place > left && celsius >= COOL_PIT.celsius);
  // A probe that is pushed into hot meat gets there within a minute or two.
  const climbMs = (earlier[arrived]?.at ?? 0) - (earlier[left]?.at ?? Infinity);
  return climbMs >= 5 * MINUTE && median(all.between(now - COOL_PIT.staysMs, now)) >= COOL_PIT.celsius;
}

/** Whether a probe that nobody has assigned, now or earlier in the cook, has plainly read like a pit. */
export function readsLikePit(cook: Cook, memory: CookMemory, probe: ProbeRef, signal: Signal, now: number): boolean {
  const celsius = signal.celsius ?? -Infinity;
  if (celsius < (isAmbient(probe.probeIndex) ? LIT : COOL_PIT.celsius) || pitOn(cook, probe)) return false;
  const hadFood = cook.foods.some(({ placements }) => placements.some((placed) => sameProbe(probe, placed)));
  if (hadFood || memory.notPits.includes(probeKey(probe))) return false;
  if (isAmbient(probe.probeIndex)) return true;
  const from = signal.all.asOf(now - PLAIN_AFTER_MS);
  return (from !== undefined && median(signal.all.between(from.at - 1, now)) > HOTTEST_FOOD) || isCoolPit(signal, now);
}
