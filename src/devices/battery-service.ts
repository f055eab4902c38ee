import { fullUuid } from '../radio/uuid.ts';

export const BATTERY_SERVICE = fullUuid('180f');
export const BATTERY_LEVEL = fullUuid('2a19');

/** `null` for a byte that is missing or no percentage. */
export const percentOrNull = (byte: number | undefined): number | null =>
  byte !== undefined && byte <= 100 ? byte : null;
