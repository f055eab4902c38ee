import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson, ProbeJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { probeName } from '../../locales/probe-name.ts';
import { shortName } from './short-name.ts';
import { locale, t } from './texts.ts';

export type PresetJson = StateJson['presets'][number];
export type FoodJson = CookJson['foods'][number];
export type StepJson = FoodJson['steps'][number];
export type PlannedStep = PresetJson['steps'][number];
export type PitJson = CookJson['pits'][number];
export type TimerJson = CookJson['namedTimers'][number];
export type ProbeRef = PitJson['probe'];
export type CookSummary = Omit<CookJson, 'alerts' | 'events' | 'gaps'>;

export interface Socket extends ProbeRef {
  readonly device: DeviceJson;
  readonly probe: ProbeJson;
}

export const socketsOf = (devices: readonly DeviceJson[]): Socket[] =>
  devices.flatMap((device) =>
    device.probes.map((probe) => ({ device, probe, address: device.address, probeIndex: probe.index })),
  );

export const socketName = (index: number): string => t(probeName(index));

export const isSensor = ({ family }: DeviceJson): boolean => family === 'home-assistant';

/** A sensor of Home Assistant has no sockets, so it goes by its own name. */
export const socketTitle = ({ device, probe }: Socket): string =>
  shortName(probe.label ?? (isSensor(device) ? device.name : socketName(probe.index)));

export const memberName = (cook: CookSummary, address: string): string =>
  shortName(cook.devices.find((member) => member.address === address)?.name ?? address);

/** A probe without a label needs its device's name once there are several. */
export function nameInCook(cook: CookSummary, probe: ProbeRef & { label: string | null }): string {
  const device = cook.devices.length > 1 ? ` (${memberName(cook, probe.address)})` : '';
  return probe.label === null ? socketName(probe.probeIndex) + device : shortName(probe.label);
}

export function cookName({ name, foods }: CookSummary): string {
  const names = new Set(foods.flatMap((food) => food.name ?? []));
  return shortName(name || [...names].join(' + ') || t('panel.common.unnamedCook'));
}

/** Without a name it goes by its probe, as its alerts do. */
export function foodName({ name, placements }: FoodJson): string {
  const probe = placements.at(-1);
  return name ? shortName(name) : probe ? socketName(probe.probeIndex) : t('panel.common.food');
}

export const pitName = ({ name }: PitJson): string => shortName(name ?? t('panel.common.pit'));

export const presetName = ({ name, translations }: PresetJson): string => translations[locale.language] ?? name;
