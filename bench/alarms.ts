// Replays every recorded cook through the live rules, and counts what would reach a phone. See docs/reliability.md.
import { parseArgs } from 'node:util';
import { type Alert, isPushed } from '../src/cook/alerts/alert.ts';
import { alertWording } from '../src/cook/alerts/wording.ts';
import { builtInPresets } from '../src/cook/model/presets.ts';
import { type LogSample, Replay, type ReplayPlan } from '../src/cook/replay.ts';
import { median } from '../src/cook/signal/series.ts';
import { english } from '../src/locales/catalogue.ts';
import { allRecordedCooks } from '../test/cook/support/recorded-cooks.ts';

const MAX_WARNINGS_A_COOK = 1;

const { verbose } = parseArgs({ options: { verbose: { type: 'boolean' } } }).values;

/** The built-in pit preset that its cook would have picked: the one whose middle is nearest to the pit's median. */
function pitPresetFor(rows: readonly LogSample[]): ReplayPlan['pitTarget'] {
  const usual = median(rows.flatMap(({ pit }) => (pit === null ? [] : { at: 0, celsius: pit, moved: false })));
  const fitting = builtInPresets('C').filter(
    ({ low, high }) => low !== null && high !== null && low < usual && usual < high,
  );
  const distance = ({ low, high }: { low: number | null; high: number | null }): number =>
    Math.abs(((low ?? 0) + (high ?? 0)) / 2 - usual);
  const [preset] = fitting.sort((a, b) => distance(a) - distance(b));
  return preset && { mode: 'range', low: preset.low, high: preset.high, presetId: preset.id, label: 'Pit' };
}

/** The cook acknowledges each alarm at once, and confirms nothing. */
function pushesOf(rows: readonly LogSample[], plan: ReplayPlan): Alert[] {
  const replay = new Replay(plan);
  for (const row of rows) {
    const known = replay.alerts.length;
    replay.feed(row);
    if (replay.alerts.slice(known).some(({ severity }) => severity === 'urgent')) replay.acknowledge();
  }
  return replay.alerts.filter(isPushed);
}

const cooks = allRecordedCooks();
for (const withRange of [true, false]) {
  console.log(`\n${withRange ? "With the pit's preset" : 'With a target alone'}`);
  const counts = cooks.map(({ name, rows, targetC }) => {
    const pitTarget = withRange ? pitPresetFor(rows) : undefined;
    const pushes = pushesOf(rows, { target: { value: targetC, label: 'Food' }, ...(pitTarget && { pitTarget }) });
    for (const alert of verbose ? pushes.filter(({ severity }) => severity !== 'info') : []) {
      console.log(
        `${name}, minute ${Math.round(alert.raisedAt / 60_000)}, ${alert.severity}: ${english(alertWording(alert).title)} (${alert.celsius})`,
      );
    }
    const count = (severity: string): number => pushes.filter((alert) => alert.severity === severity).length;
    return [name, { alarms: count('urgent'), warnings: count('warning'), pushes: pushes.length }] as const;
  });
  const mean = (field: 'alarms' | 'warnings' | 'pushes'): number =>
    Number((counts.reduce((sum, [, row]) => sum + row[field], 0) / counts.length).toFixed(2));
  console.table({
    ...Object.fromEntries(counts),
    mean: { alarms: mean('alarms'), warnings: mean('warnings'), pushes: mean('pushes') },
  });
  if (mean('warnings') > MAX_WARNINGS_A_COOK) process.exitCode = 1;
}
