import { DEADLINES, MUCH_WORSE } from './deadlines.ts';

const NOT_AT_THE_PIT = ['link lost', 'frozen', 'timer'];

/**
 * Each time that the phone had to ring, as `{ kind, from, deadline, rangAt }`. Any urgent push will do that gets
 * the person to look at the pit, which one about a link or a timer need not. A trouble that was put right before its deadline counts only if it rang.
 */
export function needsOf(story, troubles) {
  return troubles.flatMap((trouble) => {
    const first = needOf(story, trouble);
    if (!first) return [];
    return first.rangAt === null
      ? [first]
      : [first, ...worsening(story, trouble, first), ...repeating(story, trouble, first)];
  });
}

function needOf(story, { kind, from, to, signs }) {
  const deadline = Math.min(...signs.map((sign) => deadlineOf(story, sign, from, to)));
  const isHeard = ({ id, second }) =>
    second >= from && second <= Math.min(deadline, to) && (NOT_AT_THE_PIT.includes(kind) || isAboutAProbe(story, id));
  const rangAt = story.alarms.find(isHeard)?.second ?? null;
  return deadline < to || rangAt !== null ? { kind, from, deadline, rangAt } : null;
}

function isAboutAProbe(story, id) {
  const alert = story.alerts.find((one) => one.id === id);
  return alert !== undefined && alert.probeIndex !== null && alert.type !== 'timer_complete';
}

/** Time without a reading or a way to the phone does not count, and does not begin the wait anew. */
function deadlineOf(story, { device, holds, within }, from, to) {
  const isRead = device && story.mustBeRead(device);
  const lag = device ? story.plan.poll + device.refreshSeconds : 0;
  let seen = 0;
  for (let second = from; second < to; second++) {
    if (!story.wasRunning(second) || (device && !isRead[second])) continue;
    seen = holds(second) ? seen + 1 : 0;
    if (seen > within + lag && story.mustBeCaughtUp('push', second)) return second;
  }
  return Infinity;
}

/** An acknowledgement covers what the person saw. A fire that gets much worse must ring once more. */
function worsening(story, { kind, to, level, watched }, { rangAt }) {
  const answer = story.record.answers.find(({ second }) => second >= rangAt && second < to);
  if (!watched || answer?.snoozeSeconds !== Infinity) return [];
  const holds = (second) => watched.holds(second) && level(second) >= level(answer.second) + MUCH_WORSE;
  const need = needOf(story, {
    kind: `${kind}, much worse`,
    from: answer.second + 1,
    to,
    signs: [{ ...watched, holds }],
  });
  return need ? [need] : [];
}

/** Until somebody answers, the phone does not fall silent over a trouble that still shows. */
function repeating(story, { kind, to, signs }, { rangAt }) {
  const acts = [...story.record.answers, ...story.record.typed].map(({ second }) => second);
  const until = Math.min(to, ...acts.filter((second) => second >= rangAt));
  if (until - rangAt <= DEADLINES.repeat) return [];
  const rings = story.alarms.map(({ second }) => second).filter((second) => second >= rangAt && second < until);
  const holds = (second) => signs.some((sign) => sign.holds(second));
  for (const [place, from] of rings.entries()) {
    const deadline = deadlineOf(story, { holds, within: DEADLINES.repeat }, from, rings[place + 1] ?? until);
    if (deadline < Infinity) return [{ kind: `${kind}, unanswered`, from, deadline, rangAt: null }];
  }
  return [{ kind: `${kind}, unanswered`, from: rangAt, deadline: until, rangAt: rings.at(-1) }];
}
