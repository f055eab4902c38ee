import { html, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { t } from '../core/texts.ts';
import { selectRow } from '../ui/form.ts';
import { confirmed } from '../ui/sheet.ts';
import { numberOptions, savePreferences } from './preferences.ts';

type Retention = StateJson['preferences']['retention'];

export function retentionCard(retention: Retention): TemplateResult {
  const row = (key: keyof Retention): TemplateResult => {
    const choose = async (days: string): Promise<unknown> => {
      const agreed =
        !days ||
        (await confirmed(
          t(`panel.settings.retention.${key}Question`),
          t(`panel.settings.retention.${key}Warning`, { days }),
          t(`panel.settings.retention.${key}`),
        ));
      return agreed && savePreferences({ retention: { [key]: days ? Number(days) : null } });
    };
    const options = numberOptions([30, 90, 365, 730], retention[key], (days) =>
      t('panel.settings.retention.days', { days }),
    );
    return selectRow(
      t(`panel.settings.retention.${key}`),
      [['', t('panel.settings.retention.never')], ...options],
      String(retention[key] ?? ''),
      choose,
      t(`panel.settings.retention.${key}Hint`),
    );
  };
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.settings.retention.title')}</h2></div>${row('thinAfterDays')}${row('deleteAfterDays')}
  </section>`;
}
