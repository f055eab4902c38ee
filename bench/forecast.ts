import { cpus } from 'node:os';
import { ASSUMPTIONS, type Assumptions } from '../src/cook/forecast/assumptions.ts';
import { forecast, type Sliced } from '../src/cook/forecast/forecast.ts';
import { Replay } from '../src/cook/replay.ts';
import { recordedCooks } from '../test/cook/support/recorded-cooks.ts';
import {
  atCheckpoints,
  average,
  CHECKPOINTS,
  errorOf,
  type ScoredCook,
  score,
  scoreOf,
} from '../test/cook/support/scoring.ts';
import { RECIPES, simulate, variation } from '../test/cook/support/simulated-cooks.ts';
import { linear, newton, type Predictor, percentile } from './forecast-baselines.ts';
import { movedProbes } from './forecast-moved-probes.ts';

type Scores = ReturnType<typeof score>;
type Recorded = ScoredCook & { name: string; author: string; stalls: boolean };

const VARIATIONS = 6;
const percent = (share: number): string => `${Math.round(share * 100)} %`;
const meanError = (cooks: Scores[]): number => average(cooks.flat().map(({ error }) => error));

function runAllSlices<T>(slices: Sliced<T>, sliceMs: number[] = []): T {
  for (;;) {
    const started = performance.now();
    const slice = slices.next();
    sliceMs.push(performance.now() - started);
    if (slice.done) return slice.value;
  }
}

function heading(title: string): void {
  console.log(
    `\n| ${title}, median / mean | ${CHECKPOINTS.map(percent).join(' | ')} | mean of all | in range | answered |`,
  );
  console.log(`|${'---|'.repeat(CHECKPOINTS.length + 4)}`);
}

function row(name: string, cooks: Scores[], hasRange = true): void {
  const cells = CHECKPOINTS.map((_, position) => {
    const errors = cooks.map((scores) => scores[position]?.error ?? 1);
    return `${percentile(errors, 0.5).toFixed(3)} / ${average(errors).toFixed(3)}`;
  });
  const share = (field: 'inRange' | 'answered'): string =>
    percent(average(cooks.flat().map((one) => Number(one[field]))));
  const totals = [meanError(cooks).toFixed(3), hasRange ? share('inRange') : '', share('answered')];
  console.log(`| ${[name, ...cells, ...totals].join(' | ')} |`);
}

function baseline(predict: Predictor, { rows, targetC, finishSeconds }: ScoredCook): Scores {
  return CHECKPOINTS.map((share) => {
    const now = share * finishSeconds;
    const predicted = predict(
      rows.filter(({ seconds }) => seconds <= now),
      targetC,
    );
    return { error: errorOf(predicted, now, finishSeconds), answered: predicted !== null, inRange: false };
  });
}

function table(title: string, cooks: ScoredCook[], ours: Scores[]): void {
  heading(`${title} (${cooks.length})`);
  row(
    'Linear',
    cooks.map((cook) => baseline(linear, cook)),
    false,
  );
  row(
    'Newton',
    cooks.map((cook) => baseline(newton, cook)),
    false,
  );
  row('Pitwatch', ours);
}

/** Every assumption at three values, in all 81 combinations. */
function grid(): Assumptions[] {
  const halfAndDouble = (value: number): number[] => [value / 2, value, value * 2];
  return [-5, 0, 5].flatMap((shift) =>
    halfAndDouble(ASSUMPTIONS.lagShare).flatMap((lagShare) =>
      halfAndDouble(ASSUMPTIONS.waterCelsius).flatMap((waterCelsius) =>
        halfAndDouble(ASSUMPTIONS.patience).map((patience) => {
          return { stallCelsius: ASSUMPTIONS.stallCelsius + shift, lagShare, waterCelsius, patience };
        }),
      ),
    ),
  );
}

/** Scores each author's cooks with the assumptions that do best on everyone else's. */
function leaveOneAuthorOut(cooks: Recorded[]): void {
  const settings = grid();
  const byCook = cooks.map((cook) =>
    atCheckpoints(cook, (replay, seconds) => {
      const evidence = replay.evidence();
      return settings.map((assume) => {
        const made = evidence && runAllSlices(forecast(evidence, assume));
        return scoreOf(made && { ...made, at: made.finishAt }, seconds, cook.finishSeconds);
      });
    }),
  );
  const scoresWith = (setting: number, wanted: (cook: Recorded) => boolean): Scores[] =>
    cooks.flatMap((cook, position) =>
      wanted(cook) ? [byCook[position]?.flatMap((all) => all[setting] ?? []) ?? []] : [],
    );
  const heldOut = [...new Set(cooks.map(({ author }) => author))].flatMap((left) => {
    const errors = settings.map((_, setting) => meanError(scoresWith(setting, ({ author }) => author !== left)));
    return scoresWith(errors.indexOf(Math.min(...errors)), ({ author }) => author === left);
  });
  row('Pitwatch, one author left out', heldOut);
  const errors = settings.map((_, setting) => meanError(scoresWith(setting, () => true)));
  console.log(
    `\nAll ${settings.length} settings score ${Math.min(...errors).toFixed(3)} to ${Math.max(...errors).toFixed(3)}.`,
  );
}

function steadinessAndSpeed(cooks: Recorded[]): void {
  const updateMs: number[] = [];
  const sliceMs: number[] = [];
  const moves: number[] = [];
  for (const { rows, targetC, finishSeconds } of cooks) {
    const replay = new Replay({ target: { value: targetC } });
    let before: { seconds: number; at: number } | null = null;
    for (const sample of rows.filter(({ seconds }) => seconds < finishSeconds)) {
      const started = performance.now();
      replay.feed(sample);
      const finish = replay.outlook()?.finish;
      updateMs.push(performance.now() - started);
      if (!finish || finish.rough || finishSeconds < 3 * 3600 || sample.seconds - (before?.seconds ?? -60) < 60)
        continue;
      if (before) moves.push(Math.abs(finish.at - before.at) / 60_000);
      before = { seconds: sample.seconds, at: finish.at };
      const evidence = moves.length % 10 === 0 && replay.evidence();
      if (evidence) runAllSlices(forecast(evidence), sliceMs);
    }
  }
  const spread = (values: number[], unit: string): string =>
    `mean ${average(values).toFixed(2)}, 95th percentile ${percentile(values, 0.95).toFixed(1)}, 99.9th ${percentile(values, 0.999).toFixed(1)}, most ${percentile(values, 1).toFixed(1)} ${unit}`;
  console.log(`\nMove of the finish from one minute to the next, in cooks over 3 h: ${spread(moves, 'min')}`);
  console.log(`One update, with its forecast if one is due: ${spread(updateMs, 'ms')}`);
  console.log(`One slice of a forecast: ${spread(sliceMs, 'ms')}`);
  console.log(`${cpus()[0]?.model}, Node ${process.versions.node}`);
}

function simulated(): void {
  const cooks = Object.entries(RECIPES).flatMap(([name, recipe], kind) =>
    Array.from({ length: VARIATIONS }, (_, number) => simulate(variation(recipe, 1000 + 100 * kind + number))).flatMap(
      ({ rows, targetC, finishSeconds }) => (finishSeconds === null ? [] : [{ name, rows, targetC, finishSeconds }]),
    ),
  );
  const ours = cooks.map((cook) => score(cook));
  table('Simulated cooks', cooks, ours);
  for (const name of Object.keys(RECIPES))
    row(
      `Pitwatch, ${name}`,
      ours.filter((_, position) => cooks[position]?.name === name),
    );
}

const cooks: Recorded[] = recordedCooks();
if (cooks.length > 0) {
  const ours = cooks.map((cook) => score(cook));
  table('Recorded cooks', cooks, ours);
  leaveOneAuthorOut(cooks);
  table(
    'Stall cooks',
    cooks.filter(({ stalls }) => stalls),
    ours.filter((_, position) => cooks[position]?.stalls),
  );
  steadinessAndSpeed(cooks);
}
simulated();
movedProbes();
