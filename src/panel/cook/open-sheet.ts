import { panelError } from '../core/api.ts';
import { withTexts } from '../core/language.ts';
import { act } from '../ui/toast.ts';

type Sheets = typeof import('../shell/later-views.ts');

/** A handler that opens a sheet. Sheets are fetched at the first tap, which keeps them out of the first load. */
export const inSheet = (open: (sheets: Sheets) => unknown): ((event: Event) => Promise<void>) =>
  act(async () => {
    const sheets = await withTexts(import('../shell/later-views.ts')).catch(() => null);
    if (!sheets) throw panelError('offline');
    void open(sheets);
  });
