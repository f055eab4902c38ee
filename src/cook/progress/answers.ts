import { type CookMemory, NEW_FOOD } from './memory.ts';
import { remember } from './progress.ts';

/** That the user has seen an alert is news about its food, as a reading is. */
export function afterAcknowledgement(
  memory: CookMemory,
  { type, foodId }: { type: string; foodId: string | null },
  now: number,
): CookMemory {
  if (foodId === null) return memory;
  const known = memory.foods[foodId] ?? NEW_FOOD;
  if (type === 'target_reached' || type === 'step_due')
    return remember(memory, 'foods', foodId, { ...known, answeredAt: now });
  if (type === 'probe_out' || type === 'probe_unplugged')
    return remember(memory, 'foods', foodId, { ...known, knownBlind: true });
  return memory;
}
