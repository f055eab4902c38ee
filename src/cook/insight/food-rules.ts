import type { AlertType, Finding } from '../alert.ts';
import { wasHotEnough } from '../forecast/pit-level.ts';
import { TOLERANCE } from '../target.ts';
import { isPastPeak } from './carry-over.ts';
import { type FoodScene, isDone } from './food-outlook.ts';
import type { Outlook } from './outlook.ts';
import { slipMarginSeconds } from './serve-time.ts';
import { hasLeftStall, hasStalled } from './stall.ts';

/** Resting food that gains this much is on the heat again. */
const REHEATED = 2;
/** Food this far under where it was to be pulled is another piece. */
const NEXT_PIECE = 15;

interface Ruling {
  readonly findings: Finding[];
  readonly passed: AlertType[];
}

/** The alerts that an outlook calls for, and those whose cause has passed. */
export function judgeFood(scene: FoodScene, outlook: Outlook, celsius: number, now: number): Ruling {
  const ruling: Ruling = { findings: [], passed: [] };
  const { pit, history, goal } = scene;
  // Taking the probe out with the food is what the advice asked for.
  if (outlook.phase !== 'probe_out') ruling.passed.push('probe_out');
  else ruling.findings.push({ type: 'probe_out', severity: scene.open('pull_now') ? 'info' : 'urgent', celsius });

  if (pit?.last && outlook.pitTooCool && !scene.open('pit_too_cool')) {
    const severity = wasHotEnough(pit, history.food, goal) ? 'urgent' : 'warning';
    ruling.findings.push({ type: 'pit_too_cool', severity, celsius: pit.last.celsius });
  } else if (isDone(scene) || (pit?.last?.celsius ?? Infinity) >= goal) ruling.passed.push('pit_too_cool');

  judgeServeTime(scene, outlook, now, ruling);
  if (history.guard.doubtedSince === null) {
    judgeStall(scene, outlook, celsius, ruling);
    judgeCarryOver(scene, outlook, celsius, ruling);
  }
  return ruling;
}

function judgeStall(scene: FoodScene, outlook: Outlook, celsius: number, { findings, passed }: Ruling): void {
  const { history, goal, pit } = scene;
  const stall = scene.open('stall_started');
  const noted = (stall ?? scene.open('stall_ended'))?.celsius ?? celsius;
  const cooking = !outlook.pitTooCool && outlook.phase !== 'resting';
  if (isDone(scene) || celsius < noted - NEXT_PIECE) {
    passed.push('stall_started', 'stall_ended');
  } else if (stall && hasLeftStall(history.food, goal, noted)) {
    passed.push('stall_started');
    findings.push({ type: 'stall_ended', severity: 'info', celsius });
  } else if (!stall && cooking && hasStalled(history.food, goal, pit?.last?.celsius ?? null)) {
    passed.push('stall_ended');
    findings.push({ type: 'stall_started', severity: 'info', celsius });
  }
}

function judgeCarryOver(scene: FoodScene, outlook: Outlook, celsius: number, { findings, passed }: Ruling): void {
  const { food, foodPeak } = scene.history;
  const [advice, peak] = [scene.open('pull_now'), scene.open('rest_peak')];
  if (peak) {
    const rested = food.between(peak.raisedAt, Infinity);
    const coolest = rested.reduce((least, point) => Math.min(least, point.celsius), celsius);
    if (celsius >= coolest + REHEATED) passed.push('rest_peak');
  } else if (advice && celsius < (advice.celsius ?? 0) - NEXT_PIECE) passed.push('pull_now');
  else if ((scene.reached || advice) && isPastPeak(food)) {
    const short = foodPeak < scene.goal - TOLERANCE;
    passed.push('pull_now');
    findings.push({ type: 'rest_peak', severity: short ? 'warning' : 'info', celsius: foodPeak });
  } else if (scene.reached) passed.push('pull_now');
  else if (outlook.pull && celsius >= outlook.pull.celsius) {
    findings.push({ type: 'pull_now', severity: 'warning', celsius });
  }
}

function judgeServeTime(scene: FoodScene, { serve, finish }: Outlook, now: number, { findings, passed }: Ruling): void {
  if (scene.serveAt === null || isDone(scene)) passed.push('running_late');
  else if (serve && !finish?.rough) {
    const margin = slipMarginSeconds(scene.serveAt, now);
    const spare = serve.spareSeconds ?? -Infinity;
    if (spare > margin) passed.push('running_late');
    if (spare < -margin) findings.push({ type: 'running_late', severity: 'warning' });
  }
}
