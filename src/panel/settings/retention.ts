import { html, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { texts } from '../core/texts.ts';
import { selectRow } from '../ui/form.ts';
import { confirmed } from '../ui/sheet.ts';
import { amounts, prefer } from './preferences.ts';

const t = texts({
  title: ['Old cooks', 'Alte Garvorgänge'],
  never: ['Never', 'Nie'],
  days: ['After {days} days', 'Nach {days} Tagen'],
  thinAfterDays: ['Thin out', 'Ausdünnen'],
  thinAfterDaysHint: ['Keeps the curves, with fewer readings.', 'Behält die Kurven, mit weniger Messwerten.'],
  thinAfterDaysQuestion: ['Thin out old cooks?', 'Alte Garvorgänge ausdünnen?'],
  thinAfterDaysWarning: [
    'Cooks that ended more than {days} days ago lose most of their readings, for good.',
    'Garvorgänge, die vor mehr als {days} Tagen endeten, verlieren endgültig die meisten Messwerte.',
  ],
  deleteAfterDays: ['Delete', 'Löschen'],
  deleteAfterDaysHint: ['Counted from the end of a cook.', 'Gezählt ab dem Ende eines Garvorgangs.'],
  deleteAfterDaysQuestion: ['Delete old cooks?', 'Alte Garvorgänge löschen?'],
  deleteAfterDaysWarning: [
    'Cooks that ended more than {days} days ago are deleted for good, imported ones too.',
    'Garvorgänge, die vor mehr als {days} Tagen endeten, werden endgültig gelöscht, auch importierte.',
  ],
});

type Retention = StateJson['preferences']['retention'];

export function retentionCard(retention: Retention): TemplateResult {
  const row = (key: keyof Retention): TemplateResult => {
    const choose = async (days: string): Promise<unknown> => {
      const agreed = !days || (await confirmed(t(`${key}Question`), t(`${key}Warning`, { days }), t(key)));
      return agreed && prefer({ retention: { [key]: days ? Number(days) : null } });
    };
    const options = amounts([30, 90, 365, 730], retention[key], (days) => t('days', { days }));
    return selectRow(t(key), [['', t('never')], ...options], String(retention[key] ?? ''), choose, t(`${key}Hint`));
  };
  return html`<section class="card">
    <div class="card-head"><h2>${t('title')}</h2></div>${row('thinAfterDays')}${row('deleteAfterDays')}
  </section>`;
}
