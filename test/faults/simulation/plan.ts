import { BRANDS } from './brands.ts';
import { dice } from './dice.ts';
import { KINDS } from './menu.ts';
import { Meat } from './physics/meat.ts';
import { HOUR, MINUTE } from './time.ts';

// What one cook is like and what will befall it, drawn from a seed. What the person does about it follows from the pushes.

/** With `releasedRoutesOnly` the same cook is set up with targets, which know no steps. */
export function planOf(seed, { releasedRoutesOnly = false } = {}) {
  const roll = dice(seed);
  const kind = KINDS.find(({ every }) => seed % every === 0);
  const menu = kind.menu(roll);
  const habits = habitsOf(roll, menu.setPoint);
  if (releasedRoutesOnly) habits.usesPlans = false;
  const firstPiece = menu.piece();
  const count = roll.chance(0.15) && firstPiece.step?.action !== 'sear' ? 2 : 1;
  const foods = Array.from({ length: count }, (_, place) => {
    const pieces = [place === 0 ? firstPiece : menu.piece()];
    if (menu.batches && roll.chance(0.4)) pieces.push(roll.chance(0.5) ? pieces[0] : menu.piece());
    return pieces.map((piece) => (habits.usesPlans ? piece : { ...piece, step: null }));
  });
  const doneAts = foods.map((pieces) => pieces.reduce((sum, piece) => sum + secondsToCook(piece, menu.setPoint), 0));
  const length = Math.max(...doneAts);
  const fire = fireOf(roll, menu.setPoint, length);
  const timerSeconds = roll.chance(0.3) ? roll.between(MINUTE, length) : null;
  const turningPoints = [...doneAts, timerSeconds ?? length, ...fire.failures.map(({ at }) => at + 5 * MINUTE)];
  const draw = scheduler(roll, length, turningPoints);
  const hasDashboards = roll.chance(0.25);

  return {
    ...{ seed, kind: kind.name, poll: kind.poll, patience: kind.patience, length, habits, fire, timerSeconds },
    // A broker and an open panel. They double a cook's processor time, and the phone needs neither.
    hasDashboards,
    devices: foods.map((pieces, place) => deviceOf(roll, draw, { pieces, place, length, habits, poll: kind.poll })),
    // `atAlert`: it strikes at the next alert, when that is stored and told to nobody.
    crashes: draw.some(1, () => ({ at: draw.moment(), atAlert: roll.chance(0.4), downFor: roll.ofAnySize(1, 600) })),
    adapterLosses: roll.chance(0.2) ? [draw.span(200)] : [],
    brokerOutages: draw.some(hasDashboards ? 3 : 0, () => outageOf(roll, draw.span(200))),
    coreOutages: draw.some(1, () => outageOf(roll, draw.span(200))),
    jumps: draw.some(2, () => ({ at: draw.moment(), ms: roll.pick([-1, 1]) * roll.ofAnySize(3000, 72 * HOUR * 1000) })),
  };
}

function habitsOf(roll, setPoint) {
  const suitsPreset = setPoint >= 107 && setPoint <= 125;
  const pit = roll.pick(['no probe', 'unnamed', 'named', 'range', suitsPreset ? 'preset' : 'range']);
  const [under, over] = [roll.between(10, 35), roll.between(12, 45)];
  return {
    pit,
    range: pit === 'range' ? { low: setPoint - under, high: setPoint + over } : null,
    usesPlans: roll.chance(0.6),
    unit: roll.pick(['C', 'F']),
    temper: roll.pick(['attentive', 'attentive', 'drowsy', 'drowsy', 'heavy sleeper']),
    confirmsSteps: roll.chance(0.7),
    /** What becomes of the probe when its last food is off. */
    probeAfter: roll.pick(['food', 'hand', 'hand', 'unplugged']),
    switchesOffAfter: roll.chance(0.6) ? roll.ofAnySize(30, 10 * MINUTE) : null,
    /** From the last food until the cook is ended. */
    lingers: roll.ofAnySize(5 * MINUTE, 30 * MINUTE),
  };
}

/** If nothing goes wrong, and it is not wrapped. */
function secondsToCook(piece, setPoint) {
  const meat = new Meat(piece);
  let seconds = 0;
  for (; meat.core < piece.target; seconds++) meat.pass(setPoint);
  return seconds;
}

function fireOf(roll, setPoint, length) {
  const isLong = length > 40 * MINUTE;
  const span = (least, most, from = roll.between(1, length)) => ({ from, to: from + roll.between(least, most) });
  function failure() {
    const at = roll.between(Math.round(0.2 * length), Math.round(1.05 * length));
    if (roll.chance(0.3)) {
      return { at, state: 'running away', rise: roll.between(110, 190), seconds: roll.between(2, 15) * MINUTE };
    }
    return { at, state: 'dying', seconds: (isLong ? roll.ofAnySize(8, 120) : roll.between(4, 12)) * MINUTE };
  }
  const failures = Array.from({ length: roll.pick(isLong ? [0, 0, 1, 1, 2] : [0, 0, 1]) }, failure);
  // A drift passes by itself. One that comes before a failure has often been acknowledged.
  const drift = (from) => ({ ...span(10 * MINUTE, 30 * MINUTE, from), by: roll.pick([-1, 1]) * roll.between(5, 18) });
  const before = failures
    .filter(() => roll.chance(0.4))
    .map(({ at }) => Math.max(at - roll.between(10, 30) * MINUTE, 1));
  return {
    ...{ setPoint, failures, drifts: [...before.map(drift), ...roll.some(isLong ? 2 : 0, () => drift(undefined))] },
    // A controller holds a pit within a degree, and a charcoal fire does not.
    ...{ swing: roll.pick([0.5, 2, 4, 8]), swingSeconds: roll.between(8, 40) * MINUTE, overshoot: roll.between(0, 10) },
    lids: roll.some(2 + Math.floor(length / (3 * HOUR)), () => span(20, 150)),
    coolingSeconds: roll.between(8, 60) * MINUTE,
  };
}

/** Most faults come close to a turning point. Spread evenly over a night, they would seldom meet an alarm. */
function scheduler(roll, length, turningPoints) {
  function moment() {
    const point = roll.pick(turningPoints);
    if (roll.chance(0.3)) return roll.between(1, length);
    return roll.between(Math.max(point - 3 * MINUTE, 1), point + 3 * MINUTE);
  }
  function span(longest) {
    const from = moment();
    return { from, to: from + (roll.chance(0.5) ? roll.between(1, longest) : roll.ofAnySize(1, longest)) };
  }
  const parts = Math.ceil(length / (3 * HOUR));
  return { moment, span, some: (mostInAPart, make) => roll.some(mostInAPart * parts, make) };
}

/**
 * A server swallows what it is sent from `from` on, and ends its connections at `restartsAt`. Where that is `null`,
 * the network between has failed: nothing ends them but the program's own keepalive.
 */
function outageOf(roll, { from, to }) {
  if (roll.chance(0.3)) return { from, to, restartsAt: null };
  return { from, to, restartsAt: Math.min(from + (roll.chance(0.5) ? roll.between(1, 30) : 0), to - 1) };
}

function deviceOf(roll, draw, { pieces, place, length, habits, poll }) {
  const brand = roll.pick(BRANDS.filter(({ hasPlugs }) => hasPlugs || habits.pit !== 'no probe'));
  const mac = `70:91:8F:00:00:0${place + 1}`;
  const what = roll.pick(['grate', 'grate', 'ground', 'freezes', brand.hasPlugs ? 'unplugged' : 'ground']);
  return {
    ...{ ...brand, mac, place, pieces, address: brand.isKnownBySerial ? `8F00000${place + 1}` : mac },
    staleAfter: brand.connects ? poll + 20 : brand.staleAfter,
    refreshSeconds: Math.max(poll, 20),
    hasPitProbe: !brand.hasPlugs || (place === 0 && habits.pit !== 'no probe'),
    mishaps: roll.chance(0.25) ? [{ what, at: roll.between(Math.round(0.15 * length), length) }] : [],
    unplugged: brand.hasPlugs && roll.chance(0.15) ? [draw.span(300)] : [],
    linkLosses: linkLossesOf(roll, draw, length),
    hangs: brand.connects && roll.chance(0.25) ? [draw.span(200)] : [],
    flatAt: brand.runsFlat && roll.chance(0.5) ? draw.moment() : Infinity,
    propaneAt: brand.weighsPropane ? propaneOf(roll, draw.moment()) : () => 0,
  };
}

/** A few drops, at times a long outage, and at the edge of its range a link that drops all through the cook. */
function linkLossesOf(roll, draw, length) {
  const losses = draw.some(1, () => draw.span(300));
  if (length > 30 * MINUTE && roll.chance(0.25)) {
    const from = draw.moment();
    losses.push({ from, to: from + roll.between(12, 40) * MINUTE });
  }
  if (length > 30 * MINUTE && roll.chance(0.15)) {
    for (let from = roll.between(1, 600); from < length; from += roll.between(5, 15) * MINUTE) {
      losses.push({ from, to: from + roll.between(40, 150) });
    }
  }
  return losses;
}

/** Percent by second. The scale counts in quarters and flickers between two. A grill without one reads 0. */
function propaneOf(roll, lowAt) {
  if (roll.chance(0.2)) return () => 0;
  return (second) => (second < lowAt || (second - lowAt) % 600 >= 480 ? 50 : 25);
}
