import { BRANDS } from './brands.ts';
import { foodOf, pitOf, propaneOf } from './curves.ts';
import { dice } from './dice.ts';
import { during, HOUR, MINUTE } from './time.ts';

// What will happen in one cook, drawn from a seed.

/** A seed is of the first kind whose `every` divides it, so that any run of seeds has its share of each. */
export const KINDS = [
  { name: 'overnight', every: 50, shortest: 8 * HOUR, longest: 16 * HOUR, thermometers: [1, 1, 1, 1, 2] },
  { name: 'roast', every: 20, shortest: 30 * MINUTE, longest: 4 * HOUR, thermometers: [1, 1, 2] },
  { name: 'quick', every: 1, shortest: 8 * MINUTE, longest: 15 * MINUTE, thermometers: [1, 1, 1, 2, 2, 3] },
];
/** Temperatures move this often. */
const STEP = 20;
/** No fault reaches into the end of a cook, so that whatever is owed can be delivered. */
const CALM_END = 100;

export function planOf(seed) {
  const roll = dice(seed);
  const kind = KINDS.find(({ every }) => seed % every === 0);
  const length = roll.ofAnySize(kind.shortest / MINUTE, kind.longest / MINUTE) * MINUTE;
  const calmFrom = length - CALM_END;
  /** Each brings as many faults as a quick cook has. */
  const parts = Math.ceil(length / (2 * HOUR));
  const grills = Array.from({ length: roll.pick(kind.thermometers) }, () => ({
    food: foodOf(roll, roll.between(kind.name === 'quick' ? 1 : Math.round(0.75 * calmFrom), calmFrom)),
    pit: pitOf(roll, length, parts),
  }));
  const timerSeconds = roll.between(MINUTE, calmFrom);
  const turningPoints = grills.flatMap(({ food, pit }) => [food.doneAt, ...pit.upsets.map(({ from }) => from)]);
  const draw = scheduler(roll, calmFrom, parts, [timerSeconds, ...turningPoints]);

  return {
    ...{ seed, kind: kind.name, length, calmFrom, timerSeconds },
    devices: grills.map((grill, place) => deviceOf(roll, draw, grill, place)),
    // `atAlert`: it strikes at the next alert, when that is stored and told to nobody.
    crashes: draw.some(2, () => ({ at: draw.moment(), atAlert: roll.chance(0.4), downFor: roll.ofAnySize(1, 120) })),
    adapterLosses: draw.some(1, () => draw.span(200)),
    brokerOutages: draw.some(2, () => outageOf(roll, draw.span(200))),
    coreOutages: draw.some(2, () => outageOf(roll, draw.span(200))),
    jumps: draw.some(3, () => ({ at: draw.moment(), ms: roll.pick([-1, 1]) * roll.ofAnySize(3000, 72 * HOUR * 1000) })),
    /** How likely an alarm is to be answered. */
    wakefulness: roll.pick([0, 0.3, 0.9, 0.9]),
  };
}

/** Most faults come close to a turning point. Spread evenly over a night, they would seldom meet an alarm. */
function scheduler(roll, calmFrom, parts, turningPoints) {
  function moment() {
    const point = roll.pick(turningPoints);
    if (roll.chance(0.3)) return roll.between(1, calmFrom);
    return roll.between(Math.max(point - 3 * MINUTE, 1), Math.min(point + 10 * MINUTE, calmFrom));
  }
  function span(longest) {
    const from = moment();
    const seconds = roll.chance(0.5) ? roll.between(1, longest) : roll.ofAnySize(1, longest);
    return { from, to: Math.min(from + seconds, calmFrom + 1) };
  }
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

function deviceOf(roll, draw, { food, pit }, place) {
  const brand = roll.pick(BRANDS);
  const mac = `70:91:8F:00:00:0${place + 1}`;
  const unplugged = brand.hasPlugs ? draw.some(1, () => draw.span(300)) : [];
  const flatAt = brand.runsFlat && roll.chance(0.5) ? draw.moment() : Infinity;
  const propaneAt = brand.weighsPropane ? propaneOf(roll, draw.moment()) : () => 0;
  return {
    ...brand,
    mac,
    address: brand.isKnownBySerial ? `8F00000${place + 1}` : mac,
    target: food.target,
    upsets: pit.upsets,
    linkLosses: draw.some(2, () => draw.span(300)),
    hangs: brand.connects ? draw.some(1, () => draw.span(200)) : [],
    truthAt(second) {
      const stepped = second - (second % STEP);
      const [inFood, inPit] = [Math.round(food.celsiusAt(stepped)), Math.round(pit.celsiusAt(stepped))];
      return {
        food: during(unplugged, second) ? null : inFood,
        pit: brand.readsAirAboveFood ? Math.max(inPit, inFood) : inPit,
        battery: second >= flatAt ? 10 : 80,
        propane: propaneAt(second),
      };
    },
  };
}
