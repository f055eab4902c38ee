import { during, HOUR, MINUTE } from '../time.ts';
import { CLEARLY, COLD_PIT, DEADLINES, FOOD_FALL, HOT_PIT, ROUNDING } from './deadlines.ts';
import { WITHIN } from './within.ts';

// When a person was needed, from the physics and the person's own doings alone. In a trouble's span an alarm is
// justified. It is owed once one of its `signs` has held for `within` seconds in which its `device` could be read.
// `level` says how bad it is.

/** After a step the cook is up, and has been told that the probe and the pit may do anything. */
const AFTER_A_STEP = 15 * MINUTE;
/** Food goes on cooling for a while over a fire that has been relit. */
const RECOVERY = 15 * MINUTE;
/** Drops of a link and swings of a pit that are closer than this are one trouble. */
const SAME_TROUBLE = 30 * MINUTE;
const LONG_OUTAGE = 5 * MINUTE;

export function troublesOf(story) {
  const ofDevices = story.plan.devices.flatMap((device) =>
    [foodTroubles, probeTroubles, linkTroubles].flatMap((find) => find(story, device)),
  );
  return [...ofDevices, ...fireTroubles(story), ...timerTroubles(story)].sort((a, b) => a.from - b.from);
}

/** The spans in which `holds`, joined where they are no more than `gap` apart. */
function spansOf(story, holds, gap = 0) {
  const spans = [];
  for (let second = 0; second < story.length; second++) {
    if (!holds(second)) continue;
    if (spans.length > 0 && second - spans.at(-1).to <= gap) spans.at(-1).to = second + 1;
    else spans.push({ from: second, to: second + 1 });
  }
  return spans;
}

/** A device's food and probe in a second, with the piece's plan. */
const viewOf = (story, device) => (second) => {
  const now = story.truthOf(device, second);
  return [now, device.pieces[now.piece]];
};
const showsFood = ({ probe, isUnplugged, isFrozen }) => probe === 'food' && !isUnplugged && !isFrozen;

function isCooking(story, device, second) {
  const { place, core, piece } = story.truthOf(device, second);
  return place === 'pit' && core < device.pieces[piece].target - ROUNDING;
}

const hasFoodInPit = (story, second) => story.truth(second).stations.some(({ place }) => place === 'pit');

function isJustAfterAStep(story, second) {
  const isRecent = (typed) => second >= typed.second && second < typed.second + AFTER_A_STEP;
  return story.record.typed.some((typed) => typed.what.startsWith('confirms') && isRecent(typed));
}

function foodTroubles(story, device) {
  const at = viewOf(story, device);
  /** `past` gives the °C by which the food is beyond the mark, or nothing where there is none. */
  const trouble = (kind, past) => {
    const level = (second) => past(...at(second)) ?? -Infinity;
    const holds = (second) => level(second) >= ROUNDING && showsFood(at(second)[0]);
    const signs = [{ device, holds, within: DEADLINES[kind] }];
    return spansOf(story, (second) => level(second) >= -ROUNDING).map((span) => ({ kind, ...span, level, signs }));
  };
  return [
    ...trouble('done', ({ place, core }, { target }) => (place === 'pit' ? core - target : null)),
    ...trouble('step due', ({ place, core, hasStepped }, { step }) =>
      place === 'pit' && step && !hasStepped ? core - step.celsius : null,
    ),
    ...trouble('hold too cold', ({ place, core }, { hold }) => (place === 'cooler' ? hold.above - core : null)),
  ];
}

function probeTroubles(story, device) {
  const now = (second) => story.truthOf(device, second);
  const trouble = (kind, lasts, shows) => {
    const holds = (second) =>
      isCooking(story, device, second) && !isJustAfterAStep(story, second) && shows(now(second));
    const signs = [{ device, holds, within: DEADLINES[kind] }];
    const isTrouble = (second) => now(second).place !== 'table' && lasts(now(second));
    return spansOf(story, isTrouble).map((span) => ({ kind, ...span, signs }));
  };
  // Flat numbers prove nothing from food that may be in its stall, beside a controller or alone.
  const shouldMove = ({ shown }) =>
    (shown.food !== null && shown.food < 55) || (shown.pit !== null && story.plan.fire.swing >= 4);
  return [
    ...trouble(
      'probe out',
      ({ probe }) => probe === 'grate' || probe === 'ground',
      ({ shown, core, isFrozen }) => !isFrozen && shown.food !== null && Math.abs(shown.food - core) >= 15,
    ),
    ...trouble(
      'probe unplugged',
      ({ isUnplugged }) => isUnplugged,
      ({ shown }) => shown.food === null,
    ),
    ...trouble('frozen', ({ isFrozen }) => isFrozen, shouldMove),
  ];
}

/** The time in which the program is dead is no trouble of the link's. */
function linkTroubles(story, device) {
  const absences = story.absencesOf(device);
  const matters = (second) =>
    story.truthOf(device, second).place !== 'table' ||
    (device.hasPitProbe && device.hasPlugs && hasFoodInPit(story, second));
  const isAway = (second) => during(absences, second) && matters(second);
  const outages = spansOf(story, isAway);
  const holds = (second) => !story.answers(device, second) && story.wasRunning(second);
  const single = outages.map((span, place) => {
    const isAgain = place > 0 && span.from - outages[place - 1].to < HOUR;
    const signs = [{ holds, within: isAgain ? DEADLINES.lostAgain : DEADLINES['link lost'] }];
    return { kind: 'link lost', ...span, signs, isPartOfRun: isAgain && span.to - span.from < LONG_OUTAGE };
  });
  // Short drops that follow each other are one trouble, which grows with each of them.
  const troubles = [];
  for (const outage of single) {
    if (!outage.isPartOfRun) troubles.push({ ...outage, drops: [outage] });
    else troubles.at(-1).drops.push(outage);
  }
  return troubles.map((trouble) => ({
    ...trouble,
    spans: trouble.drops,
    level: (second) => trouble.drops.filter(({ from }) => from <= second).length,
  }));
}

function fireTroubles(story) {
  const { devices, habits } = story.plan;
  const { range } = habits;
  const isOwed = (second) =>
    devices.some((device) => isCooking(story, device, second)) &&
    !isJustAfterAStep(story, second) &&
    story.truth(second).setPoint === story.plan.fire.setPoint;
  /** A sign on the pit probe of `device`. That of a wireless one is in the pit only with its food. */
  const onPit = (device, within, shows) => ({
    ...{ device, within },
    holds(second) {
      const now = story.truthOf(device, second);
      const isInPit = device.hasPlugs || (now.place === 'pit' && now.probe === 'food');
      return device.hasPitProbe && isInPit && !now.isFrozen && isOwed(second) && shows(now.shown.pit);
    },
  });
  const { setPoint } = story.plan.fire;
  const under = (within) => (range ? [onPit(devices[0], within, (pit) => pit <= range.low - CLEARLY)] : []);
  const over = (within) => (range ? [onPit(devices[0], within, (pit) => pit >= range.high + CLEARLY)] : []);
  const isCold = (pit) => pit < Math.min(COLD_PIT.under, setPoint - COLD_PIT.fallen);
  const isHot = (pit) => setPoint <= HOT_PIT.setAtMost && pit >= setPoint + HOT_PIT.risen;
  const level = (second) => Math.abs(story.truth(second).heat - story.truth(second).setPoint);

  const failure = (state, signs) =>
    spansOf(story, (second) => story.truth(second).fire === state && hasFoodInPit(story, second)).map((span) => {
      const isBack = (second) => level(second) < 10 || !hasFoodInPit(story, second);
      const backAt = Math.min(story.firstSecond(span.to, isBack), story.length);
      const until = story.firstSecond(backAt, (at) => at >= backAt + RECOVERY || !hasFoodInPit(story, at));
      return {
        ...{
          kind: `fire ${state}`,
          ...span,
          level,
          signs,
          spans: [{ from: span.from, to: Math.min(until, story.length) }],
        },
        watched: onPit(devices[0], DEADLINES.underLimit, () => true),
      };
    });
  const failures = [
    ...failure('dying', [
      ...under(DEADLINES.underLimit),
      ...devices.flatMap((device) => [onPit(device, DEADLINES.coldPit, isCold), coolingSign(story, device)]),
    ]),
    ...failure('running away', [
      ...over(DEADLINES.overLimit),
      ...devices.map((device) => onPit(device, DEADLINES.hotPit, isHot)),
    ]),
  ];
  if (!range) return failures;

  // A dip that only the lid makes is no trouble.
  const failing = failures.flatMap(({ spans }) => spans);
  const wandering = (isPast, signs) => {
    const isOut = (second) => {
      const { heat, setPoint: now } = story.truth(second);
      return isPast(heat) && now === setPoint && hasFoodInPit(story, second) && !during(failing, second);
    };
    const crossings = spansOf(story, isOut);
    return spansOf(story, isOut, SAME_TROUBLE).map((span) => ({
      ...{ kind: 'out of range', ...span, level },
      signs: signs.map((sign) => ({ ...sign, holds: (second) => isOut(second) && sign.holds(second) })),
      spans: crossings.filter(({ from }) => during([span], from)),
    }));
  };
  return [
    ...failures,
    ...wandering((heat) => heat <= range.low + ROUNDING, under(DEADLINES['out of range'])),
    ...wandering((heat) => heat >= range.high - ROUNDING, over(DEADLINES['out of range'])),
  ];
}

function coolingSign(story, device) {
  let [piece, peak] = [0, -Infinity];
  const hasFallen = story.bySecond((second) => {
    const now = story.truthOf(device, second);
    peak = now.piece === piece ? Math.max(peak, now.core) : now.core;
    piece = now.piece;
    const wasDone = peak >= device.pieces[piece].target - ROUNDING;
    return now.place === 'pit' && !wasDone && showsFood(now) && now.core <= peak - FOOD_FALL;
  });
  return { device, holds: (second) => hasFallen[second], within: DEADLINES.coolingFood };
}

/**
 * A countdown keeps its length. After a restart a jump forwards may be a Raspberry Pi that learns how long it was off,
 * so that one counts. And a program cannot know of a jump that it did not see.
 */
function timerTroubles(story) {
  const { timerSeconds, jumps } = story.plan;
  if (timerSeconds === null) return [];
  const firstCrashAt = story.record.downtimes[0]?.from ?? Infinity;
  const total = (jumps, sign) => jumps.reduce((sum, { ms }) => sum + Math.max(sign * ms, 0) / 1000, 0);
  const sinceCrash = jumps.filter(({ at }) => at >= firstCrashAt - WITHIN.noticingAJump);
  const earliest = Math.max(Math.floor(timerSeconds - total(sinceCrash, 1) - 1), 0);
  const latest = timerSeconds + total(story.unseenJumps, -1);
  const holds = (second) => second >= latest && story.wasRunning(second);
  const rungBy = story.firstSecond(earliest, (second) => holds(second) && story.mustBeCaughtUp('push', second));
  const to = Math.min(rungBy + 2 * MINUTE, story.length);
  return earliest < to ? [{ kind: 'timer', from: earliest, to, signs: [{ holds, within: DEADLINES.timer }] }] : [];
}
