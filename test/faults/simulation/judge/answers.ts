import { alertIdOf, SNOOZE_SECONDS } from '../sleeper.ts';
import { during } from '../time.ts';

/** An answered alarm leaves the phone, and is quiet for no longer than was asked. Nothing else quietens one. */
export function judgeAnswers(story, check) {
  const quiets = [];
  for (const answer of story.record.answers) {
    // An alarm that repeats just as it is answered is answered twice. That replaces a snooze, and no acknowledgement.
    const earlier = quiets.findLast(({ id, to }) => id === answer.id && to > answer.second);
    if (earlier?.to === Infinity && !story.shownAlert(answer.id, answer.second - 1)?.needsAttention) continue;
    const to = answer.second;
    if (earlier) Object.assign(earlier, { to, surelyTo: Math.min(earlier.surelyTo, to), isReplaced: true });
    quiets.push(quietOf(story, answer));
  }
  for (const quiet of quiets) {
    if (!story.shownAlert(quiet.id, quiet.from)) continue;
    judgeClearing(story, quiet, check);
    if (!quiet.isReplaced) judgeWaking(story, quiet, check);
  }
  story.states.forEach((state, second) => {
    for (const { id, type, severity, needsAttention, address } of state?.alerts ?? []) {
      if (needsAttention || severity === 'info') continue;
      // Confirming a step acknowledges too.
      const isConfirmed = (typed) => typed.second <= second && story.plan.devices[typed.place].address === address;
      const isAsked =
        quiets.some((quiet) => quiet.id === id && during([quiet], second)) || story.record.typed.some(isConfirmed);
      check('seconds of quiet alarms', 'missed', isAsked, second, () => `${type} is quiet, and nobody asked for that`);
    }
  });
}

/**
 * It lasts at least until `surelyTo` and at most until `to`. A snooze may end early when the clock jumps forwards.
 * After a jump back that the program did not see, it lasts no longer than one that begins with the restart.
 */
export function quietOf(story, { id, second: from, snoozeSeconds }) {
  const to = from + snoozeSeconds;
  if (to === Infinity) return { id, from, surelyTo: to, to };
  const forwards = story.plan.jumps.filter(({ at, ms }) => ms > 0 && at > from).map(({ at }) => at);
  let latest = to;
  for (const down of story.record.downtimes) {
    const isSetBack = story.unseenJumps.some(({ at, ms }) => ms < 0 && at > from && at <= down.to);
    if (isSetBack && down.from <= latest) latest = down.to + SNOOZE_SECONDS;
  }
  return { id, from, surelyTo: Math.min(to, ...forwards) - 1, to: latest + 1 };
}

const rings = (id) => (push) => push.title && alertIdOf(push) === id;

function isOffThePhone(story, id, second) {
  const pushes = story.record.seconds.slice(0, second + 1).flatMap(({ pushes }) => pushes);
  return pushes.findLast((push) => alertIdOf(push) === id).message === 'clear_notification';
}

/** Whether one that rings again is needed is judged with all the others. */
function judgeClearing(story, { id, from, surelyTo }, check) {
  const deadline = story.firstSecond(from, (second) => story.mustBeCaughtUp('push', second));
  if (deadline >= surelyTo || story.phoneGot(from, deadline, rings(id))) return;
  const cleared = isOffThePhone(story, id, deadline);
  check('alarms cleared from the phone', 'false', cleared, deadline, () => 'an answered alarm stays on the phone');
}

export function judgeLeftovers(story, check) {
  const pushes = [...story.record.seconds.flatMap(({ pushes }) => pushes), ...story.record.lastPushes];
  for (const [id, title] of new Map(story.alarms.map(({ id, title }) => [id, title]))) {
    const isCleared = pushes.findLast((push) => alertIdOf(push) === id).message === 'clear_notification';
    check('alarms gone after the cook', 'false', isCleared, story.length, () => `"${title}" is left on the phone`);
  }
}

/** One that could not be cleared in time is still on the phone, and waits for its repeat. */
function judgeWaking(story, { id, surelyTo, to }, check) {
  const deadline = story.firstSecond(to, (second) => story.mustBeCaughtUp('push', second));
  const isOwed = story.shownAlert(id, deadline) && deadline < story.thriftyFrom;
  // It may be back on the phone within the snooze's last second.
  const wasCleared = isOffThePhone(story, id, surelyTo - 1) || isOffThePhone(story, id, surelyTo);
  if (!isOwed || !wasCleared) return;
  const rang = story.phoneGot(surelyTo, deadline, rings(id));
  check('alarms after a snooze', 'missed', rang, deadline, () => 'an alarm did not ring after its snooze');
}
