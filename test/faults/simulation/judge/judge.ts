import { judgeAnswers, judgeLeftovers } from './answers.ts';
import { judgeDeliveries } from './deliveries.ts';
import { needlessOf } from './needless.ts';
import { needsOf } from './needs.ts';
import { judgeShownValues } from './shown-values.ts';
import { judgeStorage } from './storage.ts';
import { Story } from './story.ts';
import { judgeSupplies } from './supplies.ts';
import { troublesOf } from './troubles.ts';
import { judgeWords } from './words.ts';

/**
 * Judges a cook with no code and no constant of the program. Gives the alarms that were needed, missed and needless,
 * each other broken promise of docs/reliability.md as `{ kind, second, text }`, and how often each was put to the test.
 */
export function judge(plan, record) {
  const story = new Story(plan, record);
  const faults = record.errors.map(({ second, line }) => ({ kind: 'error', second, text: line }));
  const checked = {};
  const check = (what, kind, holds, second, describe) => {
    checked[what] = (checked[what] ?? 0) + 1;
    if (!holds) faults.push({ kind, second, what, text: describe() });
  };
  for (const part of [judgeSupplies, judgeStorage, judgeLeftovers, judgeWords]) part(story, check);
  if (plan.hasDashboards) for (const part of [judgeDeliveries, judgeAnswers, judgeShownValues]) part(story, check);
  const troubles = troublesOf(story);
  const needs = needsOf(story, troubles);
  const missed = needs.filter(({ rangAt }) => rangAt === null);
  return { troubles, needs, missed, needless: needlessOf(story, troubles), faults, checked };
}
