import type { Sensor } from './sensor-directory.ts';
import { sensorValue } from './states.ts';

/** A house can have hundreds, and every nearby device is in each page's state. */
const MAX_OFFERED = 40;
const LABEL = 'pitwatch';
/** Hotter than any room, and than most heating pipes. */
const COOKING_C = 60;

/** Looked for in the entity id, the name and the integration. */
const COOKING_WORDS =
  /bbq|barbecue|grill|smoke|meat|food|probe|cook|oven|kamado|(?<![a-z])pit(?![a-z])|fleisch|f(ü|ue?)hler|ofen|r(ä|ae?)ucher|fireboard|thermoworks|traeger|weber|flame.?boss|wlanthermo|combustion|inkbird/i;

function likelihood({ id, state, entry }: Sensor): number {
  if (entry?.labels?.includes(LABEL)) return Infinity;
  const value = sensorValue(state);
  const isNamedForCooking = COOKING_WORDS.test(`${id} ${state.friendly_name ?? ''} ${entry?.platform ?? ''}`);
  const isHot = typeof value === 'number' && value >= COOKING_C;
  const isHidden = Boolean(entry?.entity_category || entry?.hidden_by);
  return 2 * Number(isNamedForCooking) + Number(isHot) - 2 * Number(isHidden);
}

/** Those that are shown as nearby: the likeliest to be in a grill. */
export const chooseOffer = (sensors: readonly Sensor[]): Sensor[] =>
  sensors
    .map((sensor) => ({ sensor, likelihood: likelihood(sensor) }))
    .sort((a, b) => b.likelihood - a.likelihood || (a.sensor.id < b.sensor.id ? -1 : 1))
    .slice(0, MAX_OFFERED)
    .map(({ sensor }) => sensor);
