import { MINUTE } from '../../common/clock.ts';
import { presentMembers } from '../../cook/cook.ts';
import type { Outlook } from '../../cook/insight/outlook.ts';
import { boundsOf } from '../../cook/target.ts';
import type { Operations } from '../../operations/operations.ts';
import type { Words } from '../alert-event.ts';
import { type Household, probeName, say, temperatureText, timeText } from '../household.ts';

const UPDATE_EVERY_MS = 20 * MINUTE;
/** For a new target or status, and for a probe that comes or goes. */
const SHORTEST_GAP_MS = MINUTE;

export interface Progress {
  readonly words: Words;
  /** All that it says but the temperatures and times. */
  readonly essence: string;
}

/** The progress notification that a phone shows. Stored with its ledger. */
export interface ShownProgress {
  readonly at: number;
  readonly essence: string;
}

function outlookText(outlook: Outlook | null, household: Household): string {
  if (outlook?.phase === 'probe_out') return say({ en: ', probe may be out', de: ', Fühler wohl draußen' }, household);
  if (outlook?.pitTooCool) return say({ en: ', pit too cool', de: ', Garraum zu kühl' }, household);
  if (!outlook?.finish || outlook.finish.rough) return '';
  const { at, earliestAt, latestAt } = outlook.finish;
  const [time, from, to] = [at, earliestAt, latestAt].map((when) => timeText(when, household));
  const range = from === to ? '' : ` (${from} – ${to})`;
  return say({ en: `, done about ${time}${range}`, de: `, fertig gegen ${time}${range}` }, household);
}

/** One line for each probe that has a reading or a target. `null` when there is nothing to show. */
export function currentProgress({ cook, devices, home }: Operations): Progress | null {
  if (!cook.current) return null;
  const text = (celsius: number): string => temperatureText(celsius, home);
  const lines = presentMembers(cook.current).flatMap(({ address }) =>
    (devices.find(address)?.probes ?? []).flatMap(({ index, celsius }) => {
      const { label, target, status, outlook } = cook.probeState({ address, probeIndex: index }, celsius);
      const bounds = target && boundsOf(target);
      if (celsius === null && !bounds) return [];
      const name = label ?? probeName(index, home);
      const goal = bounds ? ` → ${bounds.low === null ? '' : `${text(bounds.low)} – `}${text(bounds.high)}` : '';
      const now = celsius === null ? say({ en: 'no reading', de: 'kein Messwert' }, home) : text(celsius);
      return {
        line: `${name}: ${now}${goal}${outlookText(outlook, home)}`,
        essence: [name, goal, status, celsius === null, outlook?.phase === 'probe_out' || outlook?.pitTooCool === true],
      };
    }),
  );
  if (lines.length === 0) return null;
  return {
    words: { title: cook.current.name ?? 'Pitwatch', message: lines.map(({ line }) => line).join('\n') },
    essence: JSON.stringify([cook.current.id, lines.map(({ essence }) => essence)]),
  };
}

export function progressDueAt(shown: ShownProgress | undefined, { essence }: Progress, now: number): number {
  if (!shown || shown.at > now) return now;
  return shown.at + (essence === shown.essence ? UPDATE_EVERY_MS : SHORTEST_GAP_MS);
}
