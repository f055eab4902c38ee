import { Series } from '../forecast/series.ts';
import { TOLERANCE } from '../target.ts';
import { ProbeGuard } from './probe-guard.ts';

/** Food that has lost this much is resting, or is the next piece, so its past says nothing of its future. */
const STARTS_AGAIN = 20;
/** A probe that jumps before it has been this warm was lying in the room. */
const WARMEST_ROOM = 35;
const HOTTER_THAN_FOOD = 105;
/** Food that only rests never climbs this much. */
const COOKS_ON = 3;

/** All that one probe has read in this cook. */
export class ProbeHistory {
  readonly all = new Series();
  /** Without what it read while out of the food. */
  readonly food = new Series();
  readonly guard = new ProbeGuard();
  /** `null` while the probe is unplugged or its device is lost. */
  celsius: number | null = null;
  hottest = -Infinity;
  foodPeak = -Infinity;
  /** Whether the food has been climbing since it was last at its target, as it does in a colder spot. */
  cooksOn = false;
  #trough = Infinity;
  /** How many more of its readings were too hot for food than were not. */
  #hotLead = 0;

  get readsLikePit(): boolean {
    return this.#hotLead > 0;
  }

  add(at: number, celsius: number, pit: number | null, goal: number | null): void {
    this.celsius = celsius;
    this.hottest = Math.max(this.hottest, celsius);
    this.#hotLead += celsius > HOTTER_THAN_FOOD ? 1 : celsius > WARMEST_ROOM ? -1 : 0;
    this.all.add(at, celsius);
    const judgement = this.guard.judge(at, celsius, pit, goal);
    if (judgement === 'doubtful') return;
    const moved = judgement === 'moved';
    const jump = Math.abs(celsius - (this.food.last?.celsius ?? celsius));
    if (celsius < this.foodPeak - STARTS_AGAIN || (moved && jump > 5 && this.foodPeak < WARMEST_ROOM)) {
      this.food.clear();
      this.foodPeak = celsius;
    }
    this.foodPeak = Math.max(this.foodPeak, celsius);
    this.food.add(at, celsius, moved);
    const isAtGoal = goal !== null && celsius >= goal - TOLERANCE;
    this.#trough = isAtGoal || moved ? celsius : Math.min(this.#trough, celsius);
    this.cooksOn = !isAtGoal && (this.cooksOn || celsius >= this.#trough + COOKS_ON);
  }
}
