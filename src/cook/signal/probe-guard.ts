import { MINUTE, SECOND } from '../../common/clock.ts';
import { ROOM } from '../forecast/physics.ts';
import {
  HOTTEST_FOOD,
  isAir,
  isBoundForAir,
  isCreepingUpOnPit,
  isLikePit,
  isOver,
  LONG_GAP_MS,
  NOISE,
  SAME_FOOD,
  type Seen,
  SLOWEST_POLL_MS,
  WARMEST_ROOM,
} from './air.ts';
import { isJump, JUMP_MS, LOOK_BACK_MS, PACE_MS, paceOf, readingBeforeSurge } from './jumps.ts';

/** `food`: the reading is the food's. `moved`: so it is, but from a new place. `doubtful`: wait for more. */
export type Judgement = 'food' | 'moved' | 'doubtful';

/** A time in which the probe does not read like the food. */
interface Doubt {
  since: number;
  /** How long the probe had gone without a reading before that. */
  readonly unseenMs: number;
  jumpedAt: number;
  /** The fastest rise from one reading to another some 15 s later, in °C a second. */
  fastest: number;
  /** Since when it has been at the target or over. */
  overAt: number | null;
  /** Since the readings were last unsteady. */
  coldest: number;
  /** Of the whole time, and when the probe last read about that. */
  lowest: number;
  lowAt: number;
}

/** A probe that has jumped is believed once it has been steady at this age, and a true finish by the second. */
const STEADY_AFTER_MS = 30 * SECOND;
const LATEST_MS = 60 * SECOND;
/** A probe is often out for this long while the food is wrapped. */
const COLD_FOR_MS = 3 * MINUTE;
/** No food gets from cold to done in the first time. Only a sear does in the second, and that does not stop there. */
const PUT_BACK_WITHIN_MS = { anywhere: MINUTE, whereItWas: 3 * MINUTE };
/** The time constant of a thick probe in still air. */
const SLOWEST_PROBE_SECONDS = 60;
/** In °C, for food that is off the heat. */
const COOLS_PER_MINUTE = 0.5;
/** Only a sear rises faster, in °C a second. */
const BRISK_PER_SECOND = 0.15;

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
    if (last.celsius < food.celsius - SAME_FOOD) {
      // One that has just jumped to something warm may be back in food that has cooled.
      const isSettling = last.celsius > WARMEST_ROOM && last.at - doubt.jumpedAt < PACE_MS;
      return !isSettling && last.at - doubt.since >= COLD_FOR_MS;
    }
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

  /** How long the probe had gone without a reading when the present doubt began. */
  get unseenMs(): number {
    return this.#doubt?.unseenMs ?? 0;
  }

  /** The probe was calibrated. */
  raise(by: number): void {
    const raised = (seen: Seen): Seen => ({ ...seen, celsius: seen.celsius + by });
    this.#believed = this.#believed.map(raised);
    this.#doubted = this.#doubted.map(raised);
    this.#last &&= raised(this.#last);
  }

  judge(at: number, celsius: number, pit: number | null, target: number | null): Judgement {
    const seen = { at, celsius, pit };
    if (this.#last && at < this.#last.at) this.#moveBack(this.#last.at - at + Math.min(this.#intervalMs, JUMP_MS));
    // Too hot for food from the first: it lies in the pit, and is taken to have come from the room.
    if (!this.#last && target !== null && celsius > HOTTEST_FOOD) this.#believed = [{ at, celsius: ROOM, pit }];
    const food = this.lastBelieved;
    const gapMs = at - (this.#last?.at ?? -Infinity);
    let judgement: Judgement = this.#doubt ? 'moved' : 'food';
    if (food) {
      const doubted = this.#doubt ? !this.#isBack(seen, food, gapMs, target) : this.#hasLeft(seen, food, gapMs, target);
      if (doubted && !this.#cannotWait(seen, food, gapMs, target)) judgement = 'doubtful';
    }
    if (gapMs > 0) this.#intervalMs = gapMs;
    this.#last = seen;
    const ended = judgement === 'moved' ? this.#doubt : null;
    this.#cameFrom = ended && !wasPutBack(ended, seen, food) ? ended.lowest : null;

    if (judgement === 'doubtful') {
      this.#doubt ??= {
        since: at,
        unseenMs: Number.isFinite(gapMs) ? gapMs : 0,
        jumpedAt: at,
        fastest: 0,
        overAt: isOver(celsius, target) ? at : null,
        coldest: celsius,
        lowest: celsius,
        lowAt: at,
      };
      this.#doubted = keep(this.#doubted, seen, JUMP_MS);
    } else {
      this.#believed = keep(judgement === 'food' ? this.#believed : [], seen, LOOK_BACK_MS);
      this.#doubted = [];
      this.#doubt = null;
    }
    return judgement;
  }

  /** The clock was set back. The remembered times go back with it, or a probe in doubt would be believed too soon. */
  #moveBack(ms: number): void {
    const moved = (seen: Seen): Seen => ({ ...seen, at: seen.at - ms });
    this.#believed = this.#believed.map(moved);
    this.#doubted = this.#doubted.map(moved);
    this.#last &&= moved(this.#last);
    const doubt = this.#doubt;
    if (!doubt) return;
    for (const time of ['since', 'jumpedAt', 'lowAt'] as const) doubt[time] -= ms;
    if (doubt.overAt !== null) doubt.overAt -= ms;
  }

  #hasLeft(seen: Seen, food: Seen, gapMs: number, target: number | null): boolean {
    const rise = seen.celsius - food.celsius;
    // Only the simulator, running fast, is read this often. Its food keeps its pace too.
    if (gapMs < SECOND / 2 && Math.abs(rise) <= 1) return false;
    const afterDropout = gapMs > Math.max(JUMP_MS, 4 * this.#intervalMs) && this.#intervalMs <= SLOWEST_POLL_MS;
    if (rise > NOISE && (afterDropout || (gapMs <= LONG_GAP_MS && isAir(seen, food, gapMs, null)))) return true;
    if (isJump(seen, this.#believed)) return true;
    const beforeSurge = readingBeforeSurge(seen, this.#believed, target);
    if (beforeSurge) this.#believed = this.#believed.filter(({ at }) => at <= beforeSurge.at);
    return beforeSurge !== undefined;
  }

  /** Where the next reading would come too late for a true finish, one that the same food could give is believed. */
  #cannotWait(seen: Seen, food: Seen, gapMs: number, target: number | null): boolean {
    const isSparse = Math.min(gapMs, this.#intervalMs) > SLOWEST_POLL_MS;
    if (!isSparse || !isOver(seen.celsius, target) || seen.celsius > HOTTEST_FOOD || isLikePit(seen)) return false;
    const earlier = this.#believed.at(-2);
    const cookedOn = earlier && food.at > earlier.at ? (paceOf(earlier, food) * (seen.at - food.at)) / SECOND : 0;
    return Math.abs(seen.celsius - food.celsius) <= SAME_FOOD + NOISE + Math.max(0, cookedOn);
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
    const perSecond = at > earlier.at ? paceOf(earlier, seen) : 0;
    doubt.fastest = Math.max(doubt.fastest, perSecond);
    doubt.overAt = isOver(celsius, target) ? (doubt.overAt ?? at) : null;

    if (isAir(seen, food, doubt.unseenMs, target)) return false;
    // Between readings so far apart a probe in the air would have settled, so what goes on climbing is food.
    const climbed = earlier.celsius - food.celsius;
    if (gapMs > SLOWEST_POLL_MS && earlier.at === doubt.since && climbed > 0 && change >= climbed * 0.75) return true;
    // A slow probe may still be on its way to the air. Food does not rush at boiling point or at the pit's heat.
    const heading = celsius + perSecond * SLOWEST_PROBE_SECONDS;
    const slowing = change > 1 && doubt.fastest > BRISK_PER_SECOND && perSecond < 0.8 * doubt.fastest;
    const rushing = slowing || (change > NOISE && perSecond > BRISK_PER_SECOND);
    if (rushing && isBoundForAir(heading, seen)) return false;
    if (gapMs <= JUMP_MS && isCreepingUpOnPit(seen, this.#doubted[0] ?? seen)) return false;
    // Left on the grate, it follows the pit up through the food's temperature. Only in a bath are the two alike.
    const coldestFood = coldestAfter(food, doubt.unseenMs);
    const wasCold = doubt.lowest < coldestFood;
    const wasUnlikePit = (other: Seen): boolean => food.at - other.at <= PACE_MS && !isLikePit(other);
    if (wasCold && isLikePit(seen) && this.#believed.some(wasUnlikePit)) return false;
    if (doubt.overAt !== null) {
      const waitedMs = at - doubt.overAt;
      if (steady && waitedMs >= STEADY_AFTER_MS) return true;
      return waitedMs + Math.min(gapMs, waitedMs) >= LATEST_MS - SECOND && change >= -NOISE;
    }
    // Between readings an hour apart, every step of the food is as large as a jump.
    if (at - doubt.jumpedAt < STEADY_AFTER_MS && gapMs <= LONG_GAP_MS) return false;
    // Fast food that keeps climbing is food all the same.
    if (!steady) return change > 0 && celsius > food.celsius && at - doubt.jumpedAt >= LATEST_MS && change < SAME_FOOD;
    if (celsius >= coldestFood || food.celsius < WARMEST_ROOM || food.celsius > HOTTEST_FOOD) return true;
    if (celsius > WARMEST_ROOM && !isLikePit(seen) && at - doubt.jumpedAt >= PACE_MS) return true;
    // Far colder than the food was: the open air, unless it warms as the next piece of food would.
    return celsius >= doubt.coldest + 2 * NOISE;
  }
}

/** The least that the same food can read after `unseenMs` without a reading, unless it is as cold as a room. */
function coldestAfter({ celsius }: Seen, unseenMs: number): number {
  const cooled = unseenMs > COLD_FOR_MS ? (COOLS_PER_MINUTE * unseenMs) / MINUTE : 0;
  return Math.min(celsius - SAME_FOOD, Math.max(WARMEST_ROOM, celsius - SAME_FOOD - cooled));
}

function wasPutBack({ overAt, lowAt }: Doubt, seen: Seen, food: Seen | undefined): boolean {
  const isWhereItWas = food !== undefined && Math.abs(seen.celsius - food.celsius) <= NOISE;
  return overAt !== null && overAt - lowAt <= PUT_BACK_WITHIN_MS[isWhereItWas ? 'whereItWas' : 'anywhere'];
}

/** Adds a reading, and drops all but one of those older than `ms`. */
function keep(readings: Seen[], seen: Seen, ms: number): Seen[] {
  readings.push(seen);
  while (seen.at - (readings[1]?.at ?? Infinity) >= ms && readings.length > 2) readings.shift();
  return readings;
}
