import { MINUTE } from '../time.ts';
import { quietOf } from './answers.ts';
import { RINGS } from './deadlines.ts';

/** A trouble that has just passed can still be the latest reading. */
const AFTERGLOW = 2 * MINUTE;

/**
 * The alarms that nobody needed, as `{ cause, second, title, pushes }`. An alarm is a first push, or one that breaks
 * into an answer. Its repeats share its fate. The alert's type only names the cause, and decides nothing.
 */
export function needlessOf(story, troubles) {
  const needless = [];
  /** By alert id: its last push, and its entry if it is needless. */
  const latest = new Map();
  const rings = new Map(troubles.map((trouble) => [trouble, []]));
  for (const { second, id, title } of story.alarms) {
    const before = latest.get(id);
    let entry = before?.entry;
    if (!before || breaksIntoAnswer(story, id, before.second, second)) {
      const alert = story.alerts.find((one) => one.id === id);
      const fault = faultOf(story, rings, second, before ? second : waitingSince(story, alert, second));
      entry = fault && { cause: `${fault}: ${alert?.type ?? 'not stored'}`, second, title, pushes: 0 };
      if (entry) needless.push(entry);
    }
    if (entry) entry.pushes++;
    latest.set(id, { second, entry });
  }
  return needless;
}

function breaksIntoAnswer(story, id, lastPushAt, second) {
  const answer = story.record.answers.findLast((one) => one.id === id && one.second <= second);
  if (!answer || answer.second <= lastPushAt) return false;
  return second > answer.second && second < quietOf(story, answer).surelyTo;
}

/** A push that an outage has held up is judged from when it was raised. */
function waitingSince(story, alert, second) {
  return alert && alert.second >= 0 && !story.mustBeCaughtUp('push', alert.second) ? alert.second : second;
}

/** Lays the ring on a trouble that has room for it. Gives what is wrong with it if there is none. */
function faultOf(story, rings, second, since) {
  const present = [...rings.keys()].filter((trouble) =>
    (trouble.spans ?? [trouble]).some(({ from, to }) => from <= second && since < to + AFTERGLOW),
  );
  if (present.length === 0) return `no trouble, ${circumstance(story, second)}`;
  const isWorse = (trouble) => trouble.level?.(second) >= trouble.level?.(rings.get(trouble).at(-1)) + RINGS.worseBy;
  const taker =
    present.find((trouble) => rings.get(trouble).length === 0) ??
    present.find((trouble) => rings.get(trouble).length < RINGS.most && isWorse(trouble));
  if (taker) {
    rings.get(taker).push(second);
    return null;
  }
  const full = present.find((trouble) => rings.get(trouble).length >= RINGS.most);
  if (full) return `storm in ${full.kind}`;
  const mended = present.find(({ kind, to }) => kind.startsWith('fire') && second >= to);
  return mended ? `${mended.kind} told again, once put right` : `${present.at(-1).kind} told again, and no worse`;
}

function circumstance(story, second) {
  const { stations, heat, air, fire } = story.truth(second);
  const isRecent = (at) => at <= second && second - at < 10 * MINUTE;
  if (stations.some(({ isOff }) => isOff)) return 'switched off';
  if (stations.some(({ place }) => place === 'cooler')) return 'in a hold';
  if (fire === 'shut down') return 'all food off';
  if (story.record.deeds.some((deed) => isRecent(deed.second))) return 'after a visit';
  if (story.record.downtimes.some(({ to }) => isRecent(to))) return 'after a restart';
  return heat - air > 2 ? 'lid open' : 'cooking';
}
