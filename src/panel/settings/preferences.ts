import type { StateJson } from '../../api/views/state.ts';
import { request } from '../core/api.ts';
import type { Options } from '../ui/form.ts';

type Preferences = StateJson['preferences'];
type Change = { [Key in keyof Preferences]?: Partial<Preferences[Key]> };

export const savePreferences = (change: Change): Promise<unknown> => request('PATCH', 'api/v1/preferences', change);

/** The API takes any number, so the present one is offered too. */
export const numberOptions = (
  usual: readonly number[],
  present: number | null,
  text: (amount: number) => string,
): Options<string> =>
  [...new Set([...usual, present ?? []].flat())].sort((a, b) => a - b).map((amount) => [String(amount), text(amount)]);
