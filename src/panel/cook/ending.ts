import type { CookJson } from '../../api/views/cook.ts';
import { request } from '../core/api.ts';

/** The page has shown what is unfinished, so no notice with Resume is pushed. */
export async function endCook(): Promise<void> {
  const { cook } = await request<{ cook: CookJson }>('POST', 'api/v1/cook/end?confirmed=true');
  location.hash = `#/history/${cook.id}`;
}
