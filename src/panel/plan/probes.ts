import type { StateJson } from '../../api/views/state.ts';
import { keyOf } from '../cook/series.ts';
import { degrees } from '../core/format.ts';
import { type FoodJson, foodName, isSensor, type ProbeRef, type Socket, socketName, socketsOf } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { Options } from '../ui/form.ts';

/** No food is hotter. */
const BOILING_C = 100;

export const readsLikePit = ({ probe }: Socket): boolean => probe.ambient || (probe.celsius ?? 0) > BOILING_C;

export const foodOn = ({ cook }: StateJson, { probe }: Socket): FoodJson | undefined =>
  cook?.foods.find(({ id, phase }) => id === probe.foodId && phase !== 'finished');

/** Every probe but those in a pit that the user has set up, other than `pitId`. */
export const choosable = ({ cook, devices }: StateJson, pitId?: string): Socket[] =>
  socketsOf(devices.filter(({ kind, inCook }) => kind === 'thermometer' || inCook)).filter(
    ({ probe }) => !cook?.pits.some(({ id, guessed }) => id === probe.pitId && id !== pitId && !guessed),
  );

/** The reading comes first, since a phone cuts off the end of a long choice. */
function socketText(state: StateJson, socket: Socket, foodId: string | undefined): string {
  const { device, probe } = socket;
  const food = foodOn(state, socket);
  return [
    probe.celsius === null ? t('panel.plan.noReading') : degrees(probe.celsius, 0),
    food && food.id !== foodId && t('panel.plan.takenFrom', { name: foodName(food) }),
    !isSensor(device) && shortName(probe.name ?? socketName(probe.index)),
    (isSensor(device) || state.devices.length > 1) && shortName(device.name),
  ]
    .filter(Boolean)
    .join(' · ');
}

export const probeOptions = (state: StateJson, sockets: readonly Socket[], foodId?: string): Options<string> =>
  sockets.map((socket) => [keyOf(socket), socketText(state, socket, foodId)]);

/** The opposite of `keyOf`. */
export function probeOf(key: string): ProbeRef {
  const cut = key.lastIndexOf('#');
  return { address: key.slice(0, cut), probeIndex: Number(key.slice(cut + 1)) };
}
