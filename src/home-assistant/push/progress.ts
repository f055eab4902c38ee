import { MINUTE } from '../../common/clock.ts';
import { forecastTime } from '../../cook/alerts/wording.ts';
import type { Outlook } from '../../cook/forecast/outlook.ts';
import { presentMembers } from '../../cook/model/cook.ts';
import { limitsOf } from '../../cook/model/target.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import { probeName } from '../../locales/probe-name.ts';
import type { Operations } from '../../operations/operations.ts';
import type { Words } from '../alert-event.ts';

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

function readingLine(name: string, celsius: number | null, limits: ReturnType<typeof limitsOf>): Message {
  const now = celsius === null ? msg('push.progress.noReading') : { celsius };
  if (!limits) return msg('push.progress.reading', { name, now });
  const high = { celsius: limits.high };
  if (limits.low === null) return msg('push.progress.toTarget', { name, now, high });
  return msg('push.progress.toRange', { name, now, low: { celsius: limits.low }, high });
}

function withOutlook(line: Message, outlook: Outlook | null): Message {
  if (outlook?.phase === 'probe_out') return msg('push.progress.probeOut', { line });
  if (outlook?.pitTooCool) return msg('push.progress.pitTooCool', { line });
  if (!outlook?.finish || outlook.finish.rough) return line;
  const { at, earliestAt, latestAt } = outlook.finish;
  const [time, from, to] = [forecastTime(at), forecastTime(earliestAt), forecastTime(latestAt)];
  if (from.at === to.at) return msg('push.progress.finish', { line, time });
  return msg('push.progress.finishBetween', { line, time, from, to });
}

/** One line for each probe that has a reading or a target. `null` when there is nothing to show. */
export function currentProgress({ cook, outlooks, devices, home }: Operations): Progress | null {
  if (!cook.current) return null;
  const t = translatorFor(home);
  const lines = presentMembers(cook.current).flatMap(({ address }) =>
    (devices.find(address)?.probes ?? []).flatMap(({ index, celsius }) => {
      const { label, target, status, outlook } = outlooks.ofProbe({ address, probeIndex: index }, celsius);
      const limits = target && limitsOf(target);
      if (celsius === null && !limits) return [];
      const name = label ?? t(probeName(index));
      const warns = outlook?.phase === 'probe_out' || outlook?.pitTooCool === true;
      return {
        line: t(withOutlook(readingLine(name, celsius, limits), outlook)),
        essence: [name, limits && t(readingLine('', null, limits)), status, celsius === null, warns],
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
