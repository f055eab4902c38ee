import { isDeepStrictEqual } from 'node:util';
import type { Cook } from '../cook/model/cook.ts';
import { targetsOf } from '../cook/model/target-view.ts';
import type { CookEvent } from './events.ts';

/** Programs that know only targets are told of each device whose targets now read otherwise. */
export function targetEvents(before: Cook, cook: Cook): CookEvent[] {
  const on = (one: Cook, address: string): unknown => targetsOf(one).filter((target) => target.address === address);
  return cook.members
    .filter(({ address }) => !isDeepStrictEqual(on(before, address), on(cook, address)))
    .map(({ address }) => ({ type: 'targeted', cook, address }));
}
