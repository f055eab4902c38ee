import { alertIdOf, isAlarm } from '../sleeper.ts';
import { WITHIN } from './within.ts';

/** Repeats slow down once this many have gone unanswered. */
const QUICK_REPEATS = 24;

/** Every alert, those that give advice included, reaches each far end, and alarms repeat. */
export function judgeDeliveries(story, check) {
  for (const alert of story.alerts) {
    judgeSocket(story, alert, check);
    for (const path of pathsOf(story, alert)) judgePath(story, alert, path, check);
  }
  judgeRepeats(story, check);
}

/** The client hears nothing of the moment of a crash or a start. It finds those alerts in the state. */
function judgeSocket(story, { id, type, second }, check) {
  if (![-1, 0, 1].every((offset) => story.wasRunning(second + offset))) return;
  const tellsOfIt = (message) => message.type === type && message.payload.alert?.id === id;
  const told = story.record.seconds
    .slice(Math.max(second - 1, 0), second + 1)
    .some(({ socket }) => socket.some(tellsOfIt));
  check('WebSocket deliveries', 'missed', told, second, () => `${type} was not sent on the WebSocket`);
}

const pathsOf = (story, { id }) => [
  {
    ...{ path: 'mqtt', name: 'MQTT' },
    isOwed: (shown) => shown.acknowledgedAt === null,
    got: ({ mqtt }) => mqtt.some(({ topic, payload }) => topic === 'pitwatch/hub/alert' && payload.includes(id)),
  },
  {
    ...{ path: 'push', name: 'push' },
    isOwed: (shown, second) => shown.needsAttention && second < story.thriftyFrom,
    got: ({ pushes }) => pushes.some((push) => push.title && alertIdOf(push) === id),
  },
];

function judgePath(story, { id, type, second: raisedAt }, { path, name, isOwed, got }, check) {
  const deadline = story.firstSecond(raisedAt, (second) => story.mustBeCaughtUp(path, second));
  const shown = story.shownAlert(id, deadline);
  if (!shown || !isOwed(shown, deadline)) return;
  const delivered = story.record.seconds.slice(0, deadline + 1).some(got);
  const what = `${name} deliveries ${deadline === raisedAt ? 'at once' : 'after an outage'}`;
  check(what, 'missed', delivered, deadline, () => `${type}, raised at ${raisedAt} s, did not arrive by ${name}`);
}

function judgeRepeats(story, check) {
  const rings = (second) => story.states[second]?.alerts.some((a) => a.needsAttention && a.severity === 'urgent');
  const onPhone = new Set();
  let [repeats, unheardFor] = [0, 0];
  for (const [second, { pushes }] of story.record.seconds.entries()) {
    unheardFor = rings(second) && story.mustBeCaughtUp('push', second) ? unheardFor + 1 : 0;
    const within = repeats < QUICK_REPEATS && second < story.thriftyFrom ? WITHIN.repeat : WITHIN.slowRepeat;
    if (unheardFor === within + 1) check('repeats', 'missed', false, second, () => 'an alarm was not repeated');

    const ids = pushes.filter(isAlarm).map(alertIdOf);
    if (ids.length === 0) continue;
    check('alarms sent singly', 'false', new Set(ids).size === ids.length, second, () => 'an alarm came in a burst');
    for (const id of ids) {
      if (onPhone.has(id)) check('repeats', 'missed', unheardFor <= within, second, () => 'a repeat came late');
      repeats = onPhone.has(id) ? repeats + 1 : 0;
      onPhone.add(id);
    }
    unheardFor = 0;
  }
}
