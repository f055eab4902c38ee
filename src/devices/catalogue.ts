import type { Family } from './family.ts';
import { igrill } from './igrill.ts';

/** Every supported family. The first that identifies an advertisement gets the device. */
export const CATALOGUE: readonly Family[] = [igrill];
