import { FOOD_INDEX } from '../brands.ts';
import { FASTEST_DYING, PIT_RANGE } from '../curves.ts';
import { during, lately, MINUTE } from '../time.ts';
import { WITHIN } from './within.ts';

// A rule says three things of each second. `cause`: what the alert is about is true. `due`: the program can see that,
// and must alert once it has for `within` seconds. `allowed`: it may have seen that.

/** Each alert is raised in time, has a cause, and comes once for it. */
export function judgeAlerts(story, check) {
  const rules = story.plan.devices.flatMap((device) => [...measuredRules(story, device), lostRule(story, device)]);
  for (const rule of [...rules, timerRule(story)]) judgeRule(story, rule, check);
}

function judgeRule(story, { type, address, probeIndex, cause, due, allowed, within, isOnlyADeadline }, check) {
  const name = `${type} of ${address} ${probeIndex ?? ''}`;
  const alerts = story.alerts.filter((a) => a.type === type && a.address === address && a.probeIndex === probeIndex);
  story.streaks(due).forEach((streak, second) => {
    if (streak !== within + 1) return;
    const isShown = alerts.some(({ id }) => story.shownAlert(id, second));
    check(`${type} due`, 'missed', isShown, second, () => `${name} was due, and is not shown`);
  });
  if (isOnlyADeadline) return;
  for (const [place, { second }] of alerts.entries()) {
    check('alerts with a cause', 'false', allowed(second), second, () => `${name} had no cause`);
    const sinceEarlier = second - alerts[place - 1]?.second;
    const isNew = place === 0 || lately(second, sinceEarlier + 1, (at) => !cause(at));
    check('alerts raised once', 'false', isNew, second, () => `${name} came twice for one cause`);
  }
}

function measuredRules(story, device) {
  const { address, target, pitIndex, staleAfter, upsets } = device;
  const mustBeRead = story.mustBeRead(device);
  /** A device may round, so what `mayHold` allows an alert and only what `holds` demands it. */
  const rule = (type, probeIndex, { holds, mayHold = holds, within = 0, isOwed = (_second) => true }) => {
    const cause = (second) => mayHold(story.truthOf(device, second));
    return {
      ...{ type, address, probeIndex, cause, within: WITHIN.poll + within },
      due: (second) => holds(story.truthOf(device, second)) && mustBeRead[second] && isOwed(second),
      allowed: (second) => lately(second, staleAfter, (at) => cause(at) && story.answers(device, at)),
    };
  };
  const firstReadAt = (fits) => story.readings.get(address).find(fits)?.second ?? Infinity;

  const mayBeDone = ({ food }) => food !== null && food >= target;
  const doneAt = story.firstSecond(0, (second) => mayBeDone(story.truthOf(device, second)));
  const done = rule('target_reached', FOOD_INDEX, {
    ...{ holds: ({ food }) => food > target, mayHold: mayBeDone, within: WITHIN.doubt },
  });

  // A probe that has never given a temperature gets five minutes, and one that leaves finished food is not missed.
  const pluggedAt = firstReadAt(({ probes }) => probes[0]?.temperature !== null);
  const unplugged = rule('probe_unplugged', FOOD_INDEX, {
    ...{ holds: ({ food }) => food === null, within: WITHIN.unplugged },
    isOwed: (second) => second > pluggedAt && second < doneAt,
  });

  const { low, high } = PIT_RANGE;
  const lowPit = { holds: ({ pit }) => pit < low - 1, mayHold: ({ pit }) => pit <= low };
  const falls = upsets.filter(({ rate }) => rate < 0);
  const slowFalls = falls.filter((fall) => !mayPassForALid(story, fall, upsets));
  const fallen = (spans, within) =>
    rule('pit_low', pitIndex, { ...lowPit, within, isOwed: (second) => during(spans, second) });

  return [
    { ...done, cause: (second) => second >= doneAt },
    unplugged,
    fallen(falls, WITHIN.lid),
    { ...fallen(slowFalls, WITHIN.slowFall), isOnlyADeadline: true },
    rule('target_exceeded', pitIndex, { holds: ({ pit }) => pit > high + 1, mayHold: ({ pit }) => pit >= high }),
    rule('battery_low', null, { holds: ({ battery }) => battery <= 15 }),
    // Only a new tank ends the cause, however the scale flickers.
    { ...rule('propane_low', null, { holds: ({ propane }) => propane === 25 }), cause: () => true },
  ];
}

/**
 * After a restart the pit's past is read from the store, under the times that the clock showed. If it was set back by
 * a few seconds, a slow fall looks fast there, and is given the time of a fast one.
 */
function mayPassForALid(story, { rate, from, to }, upsets) {
  const isSqueezed = ({ at, ms }) =>
    ms < 0 && at >= from && at < to && story.record.downtimes.some((down) => down.to >= at && down.from < to);
  const followsAnother = upsets.some((other) => other.from < from && other.to + 60 * MINUTE > from);
  return rate < FASTEST_DYING || followsAnother || story.plan.jumps.some(isSqueezed);
}

function lostRule(story, device) {
  const { address, staleAfter } = device;
  const mustBeRead = story.mustBeRead(device);
  // A crash can come between storing a reading and its broadcast. The silence after it is a new one all the same.
  const wasStoredIn = (second) =>
    story.record.stored.readings.some(
      (row) =>
        row.address === address && row.temperature !== null && story.clockShowed(Date.parse(row.recorded_at), second),
    );
  const heardAt = new Set([
    ...story.readings.get(address).map(({ second }) => second),
    ...story.record.downtimes.map(({ from }) => from).filter(wasStoredIn),
  ]);
  return {
    ...{ type: 'device_lost', address, probeIndex: null, within: WITHIN.grace + staleAfter + 1 },
    cause: (second) => !heardAt.has(second),
    due: (second) => !story.answers(device, second) && story.wasRunning(second),
    allowed: (second) => !mustBeRead[second - 1] && !lately(second - 1, WITHIN.grace - 2, (at) => heardAt.has(at)),
  };
}

/**
 * A countdown keeps its length. After a restart a jump forwards may be a Raspberry Pi that learns how long it was off,
 * so that one counts. And a program cannot know of a jump that it did not see.
 */
function timerRule(story) {
  const { devices, timerSeconds, jumps } = story.plan;
  const firstCrashAt = story.record.downtimes[0]?.from ?? Infinity;
  const total = (jumps, sign) => jumps.reduce((sum, { ms }) => sum + Math.max(sign * ms, 0) / 1000, 0);
  const sinceCrash = jumps.filter(({ at }) => at >= firstCrashAt - WITHIN.noticingAJump);
  const [earliest, latest] = [timerSeconds - total(sinceCrash, 1) - 1, timerSeconds + total(story.unseenJumps, -1)];
  return {
    ...{ type: 'timer_complete', address: devices[0].address, probeIndex: FOOD_INDEX, within: 1 },
    cause: () => true,
    due: (second) => second >= latest && story.wasRunning(second),
    allowed: (second) => second >= earliest,
  };
}
