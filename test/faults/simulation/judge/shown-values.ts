import { FOOD_INDEX } from '../brands.ts';
import { SENDS_EVERY } from '../thermometer.ts';
import { during, lately } from '../time.ts';
import { WITHIN } from './within.ts';

/** °C, for devices that round. */
const PRECISION = 0.6;
const STATUS_TOPIC = 'pitwatch/status';

/** In each second, each value in the API and on the broker was true a moment ago, and what can be read is shown. */
export function judgeShownValues(story, check) {
  for (const device of story.plan.devices) {
    const judgeValue = (where, lag, second, index, value) => {
      if (value === null || story.celsius(device, index, second) === undefined) return;
      const isFresh = wasLatelyTrue(story, device, index, value, second, device.staleAfter + SENDS_EVERY + lag);
      const describe = () => `${where} shows ${value} °C for ${device.address} ${index} (${device.model})`;
      check(`values shown by ${where}`, 'stale', isFresh, second, describe);
    };
    judgeApi(story, device, judgeValue, check);
    judgeBroker(story, device, judgeValue);
  }
  judgeStatus(story, check);
}

function wasLatelyTrue(story, device, index, value, second, within) {
  const wasTrue = (at) => {
    const truth = story.celsius(device, index, at);
    return truth !== null && Math.abs(truth - value) <= PRECISION && story.answers(device, at) && story.mayHaveRun(at);
  };
  // The end of a link is known at once. Silence takes longer.
  const isLinked = device.broadcasts || lately(second, 1, (at) => story.inRange(device, at));
  return isLinked && lately(second, within, wasTrue);
}

function judgeApi(story, device, judgeValue, check) {
  const mustBeRead = story.mustBeRead(device);
  story.states.forEach((state, second) => {
    const shown = state?.devices.find(({ address }) => address === device.address);
    for (const { index, celsius } of shown?.probes ?? []) judgeValue('the API', 1, second, index, celsius);
    if (!mustBeRead[second] || mustBeRead[second - 1] !== false) return;
    check('reconnections', 'missed', shown.live, second, () => `${device.model} is back, and is not read`);
  });
}

function judgeBroker(story, { address, pitIndex, hasPlugs }, judgeValue) {
  const stateTopic = `pitwatch/${address.replaceAll(':', '').toLowerCase()}/state`;
  const { brokerOutages } = story.plan;
  let [isOnline, state] = [false, {}];
  const judgeState = (second) => {
    if (!isOnline) return;
    judgeValue('MQTT', WITHIN.mqttState, second, FOOD_INDEX, state.probe_1 ?? null);
    judgeValue('MQTT', WITHIN.mqttState, second, pitIndex, state[hasPlugs ? `probe_${pitIndex}` : 'ambient'] ?? null);
  };
  story.record.seconds.forEach(({ mqtt }, second) => {
    if (brokerOutages.some(({ restartsAt }) => restartsAt === second)) state = {};
    // Ending a connection that it no longer hears is the broker's job, and Aedes does it by real time.
    if (during(brokerOutages, second)) isOnline = false;
    for (const { topic, payload } of mqtt) {
      if (topic === stateTopic) state = JSON.parse(payload);
      if (topic !== STATUS_TOPIC) continue;
      isOnline = payload === 'online';
      // What is retained comes alive in Home Assistant at this moment.
      judgeState(second);
    }
    if (story.wasRunning(second)) judgeState(second);
  });
}

function judgeStatus(story, check) {
  let isOnline = false;
  story.record.seconds.forEach(({ mqtt }, second) => {
    if (during(story.plan.brokerOutages, second)) isOnline = false;
    for (const { topic, payload } of mqtt) if (topic === STATUS_TOPIC) isOnline = payload === 'online';
    if (story.crashedIn(second)) check('wills', 'stale', !isOnline, second, () => 'a dead program is online');
    if (story.mustBeCaughtUp('mqtt', second) && !story.mustBeCaughtUp('mqtt', second - 1)) {
      check('returns to the broker', 'missed', isOnline, second, () => 'the broker is back, and the program is not');
    }
  });
}
