import { MINUTE, SECOND } from '../../common/clock.ts';
import { BOILING, ROOM } from '../forecast/physics.ts';

/** `food`: the reading is the food's. `moved`: so it is, but from a new place. `doubtful`: wait for more. */
export type Judgement = 'food' | 'moved' | 'doubtful';

interface Seen {
  readonly pit: number | null;
  readonly at: number;
  readonly celsius: number;
}

/** A time in which the probe does not read like the food. */
interface Doubt {
  readonly since: number;
  jumpedAt: number;
  /** The fastest rise from one reading to another some 15 s later, in °C a second. */
  fastest: number;
  overAt: number | null;
  /** Since the readings were last unsteady. */
  coldest: number;
  /** Of the whole time, and when the probe last read about that. */
  lowest: number;
  lowAt: number;
}

/** Covers noise and whole degrees. */
const NOISE = 2.5;
/** A jump is looked for over this long, since a probe takes that long to follow the air. */
const JUMP_MS = 30 * SECOND;
const RATE_MS = 2 * MINUTE;
/** A probe that has jumped is believed once it has been steady at this age, and a true finish by the second. */
const STEADY_AFTER_MS = 30 * SECOND;
const LATEST_MS = 60 * SECOND;
/** A probe is often out for this long while the food is wrapped. */
const COLD_FOR_MS = 3 * MINUTE;
/** Food can go anywhere in a longer gap. */
const LONG_GAP_MS = 10 * MINUTE;
/** The time constant of a thick probe in still air. */
const SLOWEST_PROBE_SECONDS = 60;
/** Only a sear rises faster, in °C a second. */
const BRISK_PER_SECOND = 0.15;
/** How much two places in one piece of food differ. */
const SAME_FOOD = 12;
/** Hotter than this, nothing with water in it can be. */
const HOTTEST_FOOD = BOILING + 2;
const WARMEST_ROOM = 40;
const HOTTEST_BATH = 85;

/** Tells the food's temperature from that of a probe that has been pulled out. Food changes slowly, and air does not. */
export class ProbeGuard {
  /** The latest readings that were believed, oldest first. */
  #believed: Seen[] = [];
  /** The latest readings since the probe last jumped. */
  #doubted: Seen[] = [];
  #doubt: Doubt | null = null;
  #cameFrom: number | null = null;
  #last: Seen | null = null;
  #intervalMs = Infinity;

  /** When the probe stopped reading like food, or `null`. */
  get doubtedSince(): number | null {
    return this.#doubt?.since ?? null;
  }

  /** Whether it has read too hot or too cold for so long that the cook should look. */
  get seemsOut(): boolean {
    const [doubt, last, food] = [this.#doubt, this.#last, this.lastBelieved];
    if (!doubt || !last || !food) return false;
    if (last.celsius < food.celsius - SAME_FOOD) return last.at - doubt.since >= COLD_FOR_MS;
    return (
      last.at - doubt.jumpedAt >= LATEST_MS || (last.at - doubt.since >= COLD_FOR_MS && last.celsius > HOTTEST_FOOD)
    );
  }

  get lastBelieved(): Seen | undefined {
    return this.#believed.at(-1);
  }

  /**
   * If the latest reading ended a doubt: the lowest of those held back, which may have been the next piece of food.
   * `null` for a probe that leapt straight back over its target, since that is the same piece.
   */
  get cameFrom(): number | null {
    return this.#cameFrom;
  }

  /** Believes the next reading, whatever it is. */
  forgive(): void {
    if (this.#doubt) this.#believed = [];
  }

  judge(at: number, celsius: number, pit: number | null, target: number | null): Judgement {
    const seen = { at, celsius, pit };
    // Too hot for food from the first: it lies in the pit, and is taken to have come from the room.
    if (!this.#last && target !== null && celsius > HOTTEST_FOOD) this.#believed = [{ at, celsius: ROOM, pit }];
    const food = this.lastBelieved;
    const gapMs = at - (this.#last?.at ?? -Infinity);
    let judgement: Judgement = this.#doubt ? 'moved' : 'food';
    if (food && gapMs >= 0) {
      const doubted = this.#doubt ? !this.#isBack(seen, food, gapMs, target) : this.#jumped(seen, food, gapMs);
      if (doubted) judgement = 'doubtful';
    }
    if (gapMs > 0) this.#intervalMs = gapMs;
    this.#last = seen;
    this.#cameFrom = judgement === 'moved' && this.#doubt && !wasPutBack(this.#doubt) ? this.#doubt.lowest : null;

    if (judgement === 'doubtful') {
      this.#doubt ??= {
        since: at,
        jumpedAt: at,
        fastest: 0,
        overAt: isOver(celsius, target) ? at : null,
        coldest: celsius,
        lowest: celsius,
        lowAt: at,
      };
      this.#doubted = keep(this.#doubted, seen, JUMP_MS);
    } else {
      this.#believed = keep(judgement === 'food' && gapMs >= 0 ? this.#believed : [], seen, RATE_MS);
      this.#doubted = [];
      this.#doubt = null;
    }
    return judgement;
  }

  #jumped(seen: Seen, food: Seen, gapMs: number): boolean {
    const rise = seen.celsius - food.celsius;
    // Only the simulator, running fast, is read this often. Its food keeps its pace too.
    if (gapMs < SECOND / 2 && Math.abs(rise) <= 1) return false;
    const afterDropout = gapMs > Math.max(JUMP_MS, 4 * this.#intervalMs) && this.#intervalMs <= LATEST_MS;
    if (rise > NOISE && (afterDropout || (gapMs <= LONG_GAP_MS && isAir(seen, food, gapMs)))) return true;

    // The rate is taken from before the window, or a probe that speeds up would excuse itself.
    const [oldest = food] = this.#believed;
    const settled = this.#believed.findLast(({ at }) => seen.at - at >= JUMP_MS) ?? oldest;
    const spanMs = settled.at - oldest.at;
    const perSecond = spanMs >= JUMP_MS / 2 ? (Math.abs(settled.celsius - oldest.celsius) / spanMs) * SECOND : 0.03;
    return this.#believed.some((earlier) => {
      if (earlier !== food && seen.at - earlier.at > JUMP_MS) return false;
      const seconds = (seen.at - earlier.at) / SECOND;
      const change = seen.celsius - earlier.celsius;
      const slack =
        change > 0 ? Math.min(0.1 * seconds, 5 + 0.01 * seconds) : Math.min(0.05 * seconds, 2 + 0.005 * seconds);
      return Math.abs(change) > NOISE + slack + (change > 0 ? 2 * perSecond * seconds : 0);
    });
  }

  #isBack(seen: Seen, food: Seen, gapMs: number, target: number | null): boolean {
    const doubt = this.#doubt;
    if (!doubt) return true;
    const { at, celsius } = seen;
    const earlier = this.#doubted.findLast((other) => at - other.at >= JUMP_MS / 2) ?? this.#doubted[0] ?? seen;
    const change = celsius - earlier.celsius;
    const steady = Math.abs(change) <= NOISE + (0.02 * (at - earlier.at)) / SECOND;
    if (Math.abs(celsius - (this.#last ?? seen).celsius) > SAME_FOOD) doubt.jumpedAt = at;
    if (celsius <= doubt.coldest || !steady) doubt.coldest = celsius;
    doubt.lowest = Math.min(doubt.lowest, celsius);
    if (celsius <= doubt.lowest + NOISE) doubt.lowAt = at;
    const perSecond = at > earlier.at ? (change / (at - earlier.at)) * SECOND : 0;
    doubt.fastest = Math.max(doubt.fastest, perSecond);
    doubt.overAt = isOver(celsius, target) ? (doubt.overAt ?? at) : null;

    if (isAir(seen, food, doubt.since - food.at)) return false;
    // Between readings so far apart a probe in the air would have settled, so what goes on climbing is food.
    const climbed = earlier.celsius - food.celsius;
    if (gapMs > LATEST_MS && earlier.at === doubt.since && climbed > 0 && change >= climbed * 0.75) return true;
    // A slow probe may still be on its way to the air. Food does not rush at boiling point or at the pit's heat.
    const heading = celsius + perSecond * SLOWEST_PROBE_SECONDS;
    const slowing = change > 1 && doubt.fastest > BRISK_PER_SECOND && perSecond < 0.8 * doubt.fastest;
    const rushing = slowing || (change > NOISE && perSecond > BRISK_PER_SECOND);
    if (rushing && heading > Math.min(HOTTEST_FOOD, hotPit(seen) - NOISE)) return false;
    // Left on the grate, it follows the pit up through the food's temperature. Only in a bath are the two alike.
    const wasCold = doubt.lowest < food.celsius - SAME_FOOD;
    if (wasCold && isLikePit(seen) && !this.#believed.every((other) => isLikePit(other))) return false;
    if (doubt.overAt !== null) {
      const waitedMs = at - doubt.overAt;
      if (steady && waitedMs >= STEADY_AFTER_MS) return true;
      return waitedMs + Math.min(gapMs, waitedMs) >= LATEST_MS - SECOND && change >= -NOISE;
    }
    // Between readings an hour apart, every step of the food is as large as a jump.
    if (at - doubt.jumpedAt < STEADY_AFTER_MS && gapMs <= LONG_GAP_MS) return false;
    // Fast food that keeps climbing is food all the same.
    if (!steady) return change > 0 && celsius > food.celsius && at - doubt.jumpedAt >= LATEST_MS && change < SAME_FOOD;
    if (celsius >= food.celsius - SAME_FOOD || food.celsius < WARMEST_ROOM || food.celsius > HOTTEST_FOOD) return true;
    if (celsius > WARMEST_ROOM && !isLikePit(seen) && at - doubt.jumpedAt >= RATE_MS) return true;
    // Far colder than the food was: the open air, unless it warms as the next piece of food would.
    return celsius >= doubt.coldest + 2 * NOISE;
  }
}

const isOver = (celsius: number, target: number | null): boolean => target !== null && celsius >= target;

/** No food gets from cold to done in a minute. */
const wasPutBack = ({ overAt, lowAt }: Doubt): boolean => overAt !== null && overAt - lowAt <= LATEST_MS;

const isLikePit = ({ celsius, pit }: Seen, within = SAME_FOOD / 2): boolean =>
  pit !== null && Math.abs(celsius - pit) <= within;

const hotPit = ({ pit }: Seen): number => (pit !== null && pit >= HOTTEST_BATH ? pit : Infinity);

/** `unseenMs` is how long the food went without a reading before the jump. */
function isAir(seen: Seen, food: Seen, unseenMs: number): boolean {
  const rise = seen.celsius - food.celsius;
  if (seen.celsius > HOTTEST_FOOD && food.celsius <= HOTTEST_FOOD) return rise > NOISE;
  if (isBath(seen, food)) return false;
  if (unseenMs <= LATEST_MS && rise > 2 * NOISE && hotPit(seen) < Infinity && isLikePit(seen, NOISE)) return true;
  return rise > SAME_FOOD && (unseenMs > LONG_GAP_MS ? isLikePit(seen, NOISE) : isLikePit(seen));
}

/** Food does catch up with a pit that is cool and has not moved. */
const isBath = ({ pit }: Seen, food: Seen): boolean =>
  pit !== null && pit < HOTTEST_BATH && Math.abs(pit - (food.pit ?? 0)) <= 1;

/** Adds a reading, and drops all but one of those older than `ms`. */
function keep(readings: Seen[], seen: Seen, ms: number): Seen[] {
  readings.push(seen);
  while (seen.at - (readings[1]?.at ?? Infinity) >= ms && readings.length > 2) readings.shift();
  return readings;
}
