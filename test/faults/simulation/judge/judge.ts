import { judgeAlerts } from './alerts.ts';
import { judgeAnswers } from './answers.ts';
import { judgeDeliveries } from './deliveries.ts';
import { judgeShownValues } from './shown-values.ts';
import { judgeStorage } from './storage.ts';
import { Story } from './story.ts';

/**
 * Judges a cook by the promises of docs/reliability.md, with no code and no constant of the program. Gives each broken
 * one as `{ kind, second, text }`, and how often each was put to the test.
 */
export function judge(plan, record) {
  const story = new Story(plan, record);
  const faults = record.errors.map(({ second, line }) => ({ kind: 'error', second, text: line }));
  const checked = {};
  const check = (what, kind, holds, second, describe) => {
    checked[what] = (checked[what] ?? 0) + 1;
    if (!holds) faults.push({ kind, second, text: describe() });
  };
  for (const part of [judgeAlerts, judgeDeliveries, judgeAnswers, judgeStorage, judgeShownValues]) part(story, check);
  return { faults, checked };
}
