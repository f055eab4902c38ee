import { FOOD_INDEX, PIT_RANGE } from './plan.ts';
import { lately, Story } from './story.ts';

// Judges a cook by the promises of docs/reliability.md. It shares no code and no constant with the program.

/** Seconds. */
const WITHIN = {
  /** From a thermometer that can be read again to its reading: the longest back-off and a pairing that hung. */
  reconnect: 95,
  poll: 15,
  grace: 60,
  unplugged: 20,
  /** A probe that has jumped may have been pulled. */
  doubt: 60,
  /** A pit that has dipped may have its lid open. A slow fall shows for what it is sooner. */
  lid: 300,
  slowFall: 30,
  /** From a path that is back to the alerts that waited for it. */
  mqtt: 26,
  push: 11,
  repeat: 301,
  mqttState: 6,
};
/** °C, for devices that round. */
const PRECISION = 0.6;

/** Gives each broken promise as `{ kind, second, text }`, and how often each promise was put to the test. */
export function judge(plan, record) {
  const story = new Story(plan, record);
  const verdict = { faults: [], checked: {} };
  const check = (what, kind, holds, second, describe) => {
    verdict.checked[what] = (verdict.checked[what] ?? 0) + 1;
    if (!holds) verdict.faults.push({ kind, second, text: describe() });
  };
  for (const rule of rulesOf(story)) judgeRule(story, rule, check);
  for (const alert of story.alerts) judgeDelivery(story, alert, check);
  judgeRepeats(story, check);
  for (const device of plan.devices) judgeStorage(story, device, check);
  judgeShownValues(story, check);
  for (const { second, line } of record.errors) verdict.faults.push({ kind: 'error', second, text: line });
  return verdict;
}

/**
 * When each alert is due, and when it is allowed. `cause` is what is true, `due` what the program must have had the
 * chance to see for `within` seconds, and `allowed` what it may have seen.
 */
function rulesOf(story) {
  const rules = story.plan.devices.flatMap((device) => {
    const { address, target, pitIndex, truthAt, staleAfter, fire } = device;
    const readable = story.streaks((second) => story.canBeRead(device, second), Infinity);
    const isRead = (second) => readable[second] > WITHIN.reconnect;
    const measured = (type, probeIndex, within, holds, mayHold = holds, isOwed = () => true) => {
      const cause = (second) => mayHold(truthAt(Math.max(second, 0)));
      return {
        ...{ type, address, probeIndex, cause, within: WITHIN.poll + within },
        due: (second) => isRead(second) && holds(truthAt(second)) && isOwed(second),
        allowed: (second) => lately(second, staleAfter, (at) => cause(at) && story.answers(device, at)),
      };
    };
    const mayBeDone = ({ food }) => food !== null && food >= target;
    const firstDoneAt = story.record.seconds.findIndex((_, second) => mayBeDone(truthAt(second)));
    const isCooking = (second) => firstDoneAt < 0 || second < firstDoneAt;
    const isEmpty = ({ food }) => food === null;
    const { low, high } = PIT_RANGE;
    // A clock that is set back by less than the pause between two readings makes a fall look faster.
    const excuse = fire.rate < -0.1 || story.plan.jumps.some(({ ms }) => ms < 0) ? WITHIN.lid : WITHIN.slowFall;
    const isFalling = (second) => second < fire.mendedAt;

    const silent = story.streaks((second) => story.wasRunning(second) && !story.answers(device, second));
    const heardAt = story.readings.get(address).map(({ second }) => second);
    const lost = {
      ...{ type: 'device_lost', address, probeIndex: null, within: WITHIN.grace + staleAfter + 1 },
      // A crash can come between a reading and its broadcast.
      cause: (second) => !heardAt.includes(second) && !story.record.crashes.includes(second),
      due: (second) => silent[second] > 0,
      allowed: (second) => !isRead(second - 1) && !heardAt.some((at) => at < second && second - at < WITHIN.grace),
    };
    const done = measured('target_reached', FOOD_INDEX, WITHIN.doubt, ({ food }) => food > target, mayBeDone);
    return [
      { ...done, cause: (second) => !isCooking(second) },
      measured(
        'pit_low',
        pitIndex,
        excuse,
        ({ pit }) => pit < low - 1,
        ({ pit }) => pit <= low,
        isFalling,
      ),
      measured(
        'target_exceeded',
        pitIndex,
        0,
        ({ pit }) => pit > high + 1,
        ({ pit }) => pit >= high,
      ),
      unpluggedRule(
        story,
        measured('probe_unplugged', FOOD_INDEX, WITHIN.unplugged, isEmpty, isEmpty, isCooking),
        device,
      ),
      measured('battery_low', null, 0, ({ battery }) => battery <= 15),
      lost,
    ];
  });
  return [...rules, timerRule(story)];
}

/** A probe that has never given a temperature gets five minutes. One that is put back is seen at the next poll. */
function unpluggedRule(story, rule, { address }) {
  const seenAt = story.readings.get(address).find(({ probes }) => probes[0]?.temperature !== null)?.second ?? Infinity;
  return { ...rule, due: (second) => second > seenAt && rule.due(second) };
}

/** A countdown ignores jumps of the clock, until a restart leaves it only the time of day to go by. */
function timerRule(story) {
  const { devices, timerSeconds, jumps } = story.plan;
  const NOTICED_WITHIN = 30;
  const unknowable = jumps.filter(({ at }) => at >= (story.record.crashes[0] ?? Infinity) - NOTICED_WITHIN);
  const total = (sign) => unknowable.reduce((sum, { ms }) => sum + Math.max(sign * ms, 0) / 1000, 0);
  const allowed = (second) => second >= timerSeconds - total(1) - 1;
  return {
    ...{ type: 'timer_complete', address: devices[0].address, probeIndex: FOOD_INDEX, allowed, cause: allowed },
    due: (second) => story.wasRunning(second) && second >= timerSeconds + total(-1),
    within: 1,
  };
}

function judgeRule(story, { type, address, probeIndex, cause, due, allowed, within }, check) {
  const name = `${type} of ${address} ${probeIndex ?? ''}`;
  const alerts = story.alerts.filter((a) => a.type === type && a.address === address && a.probeIndex === probeIndex);
  const causeFor = story.streaks(cause);
  for (const [second, streak] of story.streaks(due).entries()) {
    if (streak !== within + 1) continue;
    const isOpen = story.states[second].alerts.some(({ id }) => alerts.some((alert) => alert.id === id));
    check(`${type} due`, 'missed', isOpen, second, () => `${name} was due, and is not shown`);
  }
  for (const [place, { second }] of alerts.entries()) {
    check('alerts with a cause', 'false', allowed(second), second, () => `${name} had no cause`);
    const earlier = alerts[place - 1];
    const isAgain = earlier && causeFor[second] > second - earlier.second + 1;
    check('alerts raised once', 'false', !isAgain, second, () => `${name} came twice for one cause`);
  }
}

/** Any alert at all, those that give advice included. */
function judgeDelivery(story, alert, check) {
  const { seconds, crashes } = story.record;
  const { id, type, second: raisedAt } = alert;
  if (!crashes.includes(raisedAt) && !crashes.includes(raisedAt + 1) && story.wasRunning(raisedAt - 1)) {
    const told = seconds.some(({ socket }) => socket.some((m) => m.type === type && m.payload.alert?.id === id));
    check('WebSocket deliveries', 'missed', told, raisedAt, () => `${type} was not sent on the WebSocket`);
  }
  const paths = [
    {
      name: 'MQTT',
      within: WITHIN.mqtt,
      isUp: story.brokerIsUp,
      isOwed: (shown) => shown.acknowledgedAt === null,
      got: ({ mqtt }) => mqtt.some(({ topic, payload }) => topic === 'pitwatch/hub/alert' && payload.includes(id)),
    },
    {
      name: 'push',
      within: WITHIN.push,
      isUp: story.coreIsUp,
      isOwed: (shown) => shown.needsAttention,
      got: ({ pushes }) => pushes.some(({ title, data }) => title && data.tag === `pitwatch-${id}`),
    },
  ];
  for (const { name, within, isUp, isOwed, got } of paths) {
    const upFor = story.streaks((second) => isUp(second) && story.wasRunning(second), Infinity);
    const deadline = upFor.findIndex((streak, second) => second >= raisedAt && streak > within);
    const shown = story.states[deadline]?.alerts.find((open) => open.id === id);
    if (!shown || !isOwed(shown)) continue;
    const delivered = seconds.slice(0, deadline + 1).some(got);
    const what = `${name} deliveries ${deadline === raisedAt ? 'at once' : 'after an outage'}`;
    check(what, 'missed', delivered, deadline, () => `${type}, raised at ${raisedAt} s, did not arrive by ${name}`);
  }
}

function judgeRepeats(story, check) {
  const { seconds } = story.record;
  const rings = (second) => story.states[second]?.alerts.some((a) => a.needsAttention && a.severity === 'urgent');
  const alarmsIn = (second) => seconds[second]?.pushes.filter(({ data }) => data.channel === 'Pitwatch alarms') ?? [];
  const setBack = (second) => story.plan.jumps.some(({ at, ms }) => ms < 0 && at <= second);
  for (const [second, streak] of story.streaks((second) => rings(second) && story.coreIsUp(second)).entries()) {
    const tags = alarmsIn(second).map(({ data }) => data.tag);
    if (tags.length > 0) {
      check(
        'alarms sent singly',
        'false',
        new Set(tags).size === tags.length,
        second,
        () => 'an alarm came in a burst',
      );
    }
    const within = setBack(second) ? 2 * WITHIN.repeat : WITHIN.repeat;
    if (streak === 0 || streak % within > 0) continue;
    const rang = lately(second, within, (at) => alarmsIn(at).length > 0);
    check('repeats', 'missed', rang, second, () => 'an unanswered alarm was not repeated');
  }
}

function judgeStorage(story, { address }, check) {
  const { readings: rows, gaps } = story.record.stored;
  const unclaimed = new Map();
  for (const row of rows.filter((row) => row.address === address)) {
    const key = `${row.recorded_at} ${row.probe_index} ${row.temperature}`;
    unclaimed.set(key, (unclaimed.get(key) ?? 0) + 1);
  }
  const claim = (key) => unclaimed.set(key, (unclaimed.get(key) ?? 0) - 1).get(key) >= 0;
  let previous;
  for (const { second, last_update: at, probes, ambient } of story.readings.get(address)) {
    const isStored = [...probes, ...ambient].every(({ index, temperature }) => claim(`${at} ${index} ${temperature}`));
    check('stored readings', 'lost', isStored, second, () => `the reading of ${address} at ${at} is not stored`);
    if (second - previous > WITHIN.reconnect) {
      // A gap that the clock was set back in ends where it began.
      const isGap = gaps.some(
        (gap) => gap.address === address && (gap.to === at || (gap.to === gap.from && gap.to > at)),
      );
      check('stored gaps', 'lost', isGap, second, () => `the silence of ${address} until ${at} is not stored as a gap`);
    }
    previous = second;
  }
}

function judgeShownValues(story, check) {
  const judgeValue = (where, lag, device, index, value, second) => {
    if (value === null || story.celsius(device, index, second) === undefined) return;
    const wasTrue = (at) => {
      const truth = story.celsius(device, index, at);
      return (
        story.answers(device, at) && story.mayHaveRun(at) && truth !== null && Math.abs(truth - value) <= PRECISION
      );
    };
    // The end of a link is known at once. Silence takes longer.
    const isLinked = device.broadcasts || lately(second, 1, (at) => story.inRange(device, at));
    const isFresh = isLinked && lately(second, device.staleAfter + lag, wasTrue);
    const describe = () => `${where} shows ${value} °C for ${device.address} ${index} (${device.model})`;
    check(`values shown by ${where}`, 'stale', isFresh, second, describe);
  };

  const retained = new Map();
  const judgeBroker = (second) => {
    if (retained.get('pitwatch/status') !== 'online') return;
    for (const device of story.plan.devices) {
      const state = JSON.parse(
        retained.get(`pitwatch/${device.address.replaceAll(':', '').toLowerCase()}/state`) ?? '{}',
      );
      const pit = device.hasPlugs ? state[`probe_${device.pitIndex}`] : state.ambient;
      judgeValue('MQTT', WITHIN.mqttState, device, FOOD_INDEX, state.probe_1 ?? null, second);
      judgeValue('MQTT', WITHIN.mqttState, device, device.pitIndex, pit ?? null, second);
    }
  };

  const readable = story.plan.devices.map((device) => story.streaks((at) => story.canBeRead(device, at), Infinity));
  for (const [second, { mqtt, running }] of story.record.seconds.entries()) {
    for (const [place, device] of story.plan.devices.entries()) {
      const shown = story.states[second]?.devices.find(({ address }) => address === device.address);
      for (const { index, celsius } of shown?.probes ?? []) judgeValue('the API', 1, device, index, celsius, second);
      if (readable[place][second] !== WITHIN.reconnect) continue;
      check('reconnections', 'missed', shown.live, second, () => `${device.model} is back, and is not read`);
    }
    if (!story.brokerIsUp(second)) retained.clear();
    for (const { topic, payload } of mqtt) {
      retained.set(topic, payload);
      // What is retained comes alive in Home Assistant at this moment.
      if (topic === 'pitwatch/status') judgeBroker(second);
    }
    if (running) judgeBroker(second);
    else
      check('wills', 'stale', retained.get('pitwatch/status') !== 'online', second, () => 'a dead program is online');
  }
}
