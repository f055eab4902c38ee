import { MINUTE } from '../../common/clock.ts';
import type { AlertType } from '../alert.ts';
import type { AlertBook } from '../alert-book.ts';
import { type Cook, type Mark, type ProbeRef, sameProbe, targetOf } from '../cook.ts';
import type { Evidence } from '../forecast/forecast.ts';
import { boundsOf, type Target } from '../target.ts';
import { type FoodScene, isDone, outlookOf } from './food-outlook.ts';
import { judgeFood } from './food-rules.ts';
import { ForecastQueue } from './forecast-queue.ts';
import { excusesLowPit } from './lid.ts';
import type { Outlook } from './outlook.ts';
import { judgePit } from './pit-rules.ts';
import { Recall } from './recall.ts';
import { goalOf } from './roles.ts';
import { type Watched, wrappedAt } from './watched.ts';
import { type Recorded, Watchlist } from './watchlist.ts';

/** What the insights need to know of the running cook. */
export interface CookView {
  readonly cook: Cook;
  readonly alerts: AlertBook;
  hasReached(probe: ProbeRef): boolean;
}

const OF_ONE_TARGET: AlertType[] = ['pit_too_cool', 'pull_now', 'rest_peak', 'running_late', 'fire_dying'];
const INSIGHT_ALERTS: AlertType[] = [...OF_ONE_TARGET, 'stall_started', 'stall_ended', 'probe_out', 'lid_open'];

/** A probe that is back in finished food within this time does not announce it again. */
const PUT_BACK_MS = 5 * MINUTE;

/** Reads the cook: keeps each probe's history, forecasts from it, and raises the alerts that need more than one reading. */
export class Insights {
  readonly #view: CookView;
  readonly #forecasts = new ForecastQueue((watched) =>
    this.#needsForecast(watched) ? this.evidence(watched.probe) : null,
  );
  #watched = new Watchlist();
  /** Each takes the place of `#watched` when it is whole. */
  #recalls: { latest: Recall | null; all: Recall } | null = null;
  #marks: readonly Mark[] = [];

  constructor(view: CookView) {
    this.#view = view;
  }

  get hasWork(): boolean {
    return this.#recalls !== null || this.#forecasts.hasWork;
  }

  /** Only remembers, and raises nothing. */
  record(reading: Recorded): void {
    while (this.#recalls?.latest) this.#recallSlice();
    this.#recalls?.all.queue(reading);
    this.#watched.record(this.#view.cook, reading);
  }

  /**
   * After a restart: builds the histories again, a little with each `work`. Until then there is no outlook. The
   * `latest` minutes come first, since a live reading needs them to tell a pulled probe from a finish.
   */
  recall(latest: Iterable<Recorded>, all: Iterable<Recorded>): void {
    this.#recalls = { latest: new Recall(latest), all: new Recall(all) };
  }

  /** The histories go back with the clock, or a fall would look faster than it was. */
  clockSetBack(ms: number): void {
    for (const { history } of this.#watched.all()) {
      history.all.moveBack(ms);
      history.food.moveBack(ms);
    }
  }

  setMarks(marks: readonly Mark[]): void {
    this.#marks = marks;
    this.outdateAll();
  }

  outdateAll(): void {
    this.#forecasts.clear();
    for (const watched of this.#watched.all()) this.#forecasts.add(watched);
  }

  /** The targets of one device are about to be replaced. */
  retarget(before: readonly Target[], after: readonly Target[], now: number): void {
    const { alerts } = this.#view;
    for (const probe of [...before, ...after]) {
      const [old, next] = [before, after].map((targets) => {
        const target = targets.find((other) => sameProbe(probe, other));
        return target ? boundsOf(target) : null;
      });
      if (old?.high === next?.high && old?.low === next?.low) continue;
      // A stall goes on whatever the target, and so does a probe that is out.
      alerts.resolve(alerts.about(probe, ...(next ? OF_ONE_TARGET : INSIGHT_ALERTS)), now);
      const watched = this.#watched.get(probe);
      if (watched) watched.forecast = null;
      // Whoever gives a probe its first target is looking at it, so what it reads then is believed.
      if (!old) watched?.history.guard.forgive();
    }
    this.outdateAll();
  }

  /** A probe that was out or done before a restart may have left the food earlier than has been recalled so far. */
  awaitsRecall(target: Target): boolean {
    const { cook, alerts } = this.#view;
    if (!this.#recalls || goalOf(cook, target) === null) return false;
    return this.#view.hasReached(target) || alerts.about(target, 'probe_out').length > 0;
  }

  /** The temperature to judge against the target: the last believed one while the probe may be out of the food. */
  believed(target: Target, celsius: number, now: number): number {
    const history = this.#watched.get(target)?.history;
    const [guard, goal] = [history?.guard, goalOf(this.#view.cook, target)];
    if (goal === null || guard?.doubtedSince == null || !guard.lastBelieved) return celsius;
    // After a restart: the food was done before the readings that have been recalled so far.
    if (!history?.food.last && this.#view.hasReached(target)) return celsius;
    const food = guard.lastBelieved.celsius;
    if (target.mode !== 'fixed') return food;
    // A cold reading cannot announce "done". It arms the target for the next piece of food, but not at once.
    const mayReturn = this.#view.hasReached(target) && now - guard.doubtedSince < PUT_BACK_MS;
    return Math.min(mayReturn ? Math.max(celsius, goal) : celsius, food);
  }

  /** A cold reading that `believed` kept from a finished target, now that it has proved to be another piece of food. */
  heldBack(target: Target): number | null {
    const cold = this.#watched.get(target)?.history.guard.cameFrom ?? Infinity;
    const goal = goalOf(this.#view.cook, target) ?? -Infinity;
    return target.mode === 'fixed' && this.#view.hasReached(target) && cold < goal ? cold : null;
  }

  excusesLowPit(probe: ProbeRef, now: number): boolean {
    const target = targetOf(this.#view.cook, probe);
    const low = (target && boundsOf(target)?.low) ?? null;
    const pit = this.#watched.get(probe)?.history.all;
    return low !== null && pit !== undefined && excusesLowPit(pit, low, now);
  }

  /** Judges the probes of a device that has just been read. */
  judge(address: string, now: number): void {
    if (this.#recalls) return;
    for (const watched of this.#watched.on(address)) {
      this.#judgeFood(watched, now);
      this.#judgePit(watched, now);
      const expired = Math.abs(now - watched.madeAt) >= watched.goodForMs || watched.history.food.last?.moved;
      if (expired && this.#needsForecast(watched)) this.#forecasts.add(watched);
    }
  }

  /** Does one slice of what is waiting. */
  work(now: number): void {
    if (this.#recalls) {
      this.#recallSlice();
      return;
    }
    const forecasted = this.#forecasts.work(now);
    if (forecasted) this.#judgeFood(forecasted, now);
  }

  outlook(probe: ProbeRef, now: number): Outlook | null {
    const watched = this.#watched.get(probe);
    const scene = watched && this.#sceneOf(watched);
    return scene && !this.#recalls ? outlookOf(scene, now) : null;
  }

  /** What a probe's forecast is made from. */
  evidence(probe: ProbeRef): Evidence | null {
    const watched = this.#watched.get(probe);
    const scene = watched && this.#sceneOf(watched);
    if (!watched || !scene) return null;
    const { history, pit, goal, target } = scene;
    return {
      food: history.food,
      pit,
      targetCelsius: goal,
      presetId: target.presetId,
      wrappedAt: wrappedAt(watched, this.#marks),
    };
  }

  #recallSlice(): void {
    if (!this.#recalls) return;
    const { latest, all } = this.#recalls;
    const whole = (latest ?? all).readSlice(this.#view.cook);
    if (!whole) return;
    this.#watched = whole;
    this.#recalls = latest && { latest: null, all };
    this.outdateAll();
  }

  #needsForecast(watched: Watched): boolean {
    const scene = this.#sceneOf(watched);
    return scene !== null && !isDone(scene);
  }

  #sceneOf({ probe, history, forecast }: Watched): FoodScene | null {
    const { cook, alerts } = this.#view;
    const [target, goal] = [targetOf(cook, probe), goalOf(cook, probe)];
    if (!target || goal === null) return null;
    return {
      target,
      goal,
      history,
      forecast,
      pit: this.#watched.pitOf(cook, probe)?.history.all ?? null,
      reached: this.#view.hasReached(probe),
      serveAt: cook.serveAt,
      open: (type) => alerts.about(probe, type)[0],
    };
  }

  #judgeFood(watched: Watched, now: number): void {
    const { cook, alerts } = this.#view;
    const { probe, history } = watched;
    const scene = this.#sceneOf(watched);
    const outlook = scene && outlookOf(scene, now);
    if (!scene || history.celsius === null) return;
    if (!outlook) {
      // It has never been in the food.
      if (history.guard.seemsOut && !isDone(scene)) {
        alerts.raiseUnlessOpen(cook, probe, { type: 'probe_out', severity: 'urgent', celsius: history.celsius }, now);
      }
      return;
    }
    const { findings, passed } = judgeFood(scene, outlook, history.celsius, now);
    alerts.resolve(alerts.about(probe, ...passed), now);
    for (const finding of findings) alerts.raiseUnlessOpen(cook, probe, finding, now);
  }

  #judgePit(watched: Watched, now: number): void {
    const { cook, alerts } = this.#view;
    const { probe, history } = watched;
    if (history.celsius === null || goalOf(cook, probe) !== null) return;
    const foods = this.#watched.around(cook, watched).flatMap((other) => this.#sceneOf(other) ?? []);
    const own = foods.filter(({ pit }) => pit === history.all);
    const ranged = targetOf(cook, probe)?.mode === 'range';
    if (own.length === 0 && !ranged) {
      alerts.resolve(alerts.about(probe, 'lid_open', 'fire_dying'), now);
      return;
    }
    const fireNeeded =
      own.length === 0 || own.some((scene) => !isDone(scene) && !scene.open('pull_now') && !scene.open('rest_peak'));
    judgePit({ cook, probe, pit: history.all, celsius: history.celsius, fireNeeded }, alerts, now);
  }
}
