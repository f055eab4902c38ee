import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson, ProbeJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { toCelsius } from '../../common/temperature.ts';
import { probeName } from '../../locales/probe-name.ts';
import { degrees, inUnit, number } from './format.ts';
import { shortName } from './short-name.ts';
import { locale, t } from './texts.ts';

export type PresetJson = StateJson['presets'][number];
export type TargetJson = CookJson['targets'][number];
export type ProbeRef = Pick<TargetJson, 'address' | 'probeIndex'>;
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

export function cookName({ name, targets }: CookSummary): string {
  const foods = targets.flatMap(({ mode, label }) => (mode === 'fixed' && label) || []);
  return shortName(name || [...new Set(foods)].join(' + ') || t('panel.common.unnamedCook'));
}

export const presetName = ({ name, translations }: PresetJson): string => translations[locale.language] ?? name;

/** The temperatures of a target or of a preset. */
export type TargetValues = Pick<TargetJson, 'mode' | 'unit' | 'value' | 'low' | 'high'>;

/** In °C. `low` is `null` for a fixed target. */
export interface Limits {
  readonly low: number | null;
  readonly high: number;
}

/** `null` for a target that only labels its probe. */
export function limitsOf(target: TargetValues | null | undefined): Limits | null {
  if (!target) return null;
  const { mode, unit, value, low, high } = target;
  if (mode === 'fixed') return value === null ? null : { low: null, high: toCelsius(value, unit) };
  return low === null || high === null ? null : { low: toCelsius(low, unit), high: toCelsius(high, unit) };
}

export function targetText(target: TargetValues | null | undefined): string {
  const limits = limitsOf(target);
  if (!limits) return '';
  return (limits.low === null ? '' : `${number(inUnit(limits.low))}–`) + degrees(limits.high);
}

/** The USDA's minimum in °C, if `target` is under it. */
export function missedMinimum(target: TargetValues | null, preset: PresetJson | undefined): number | null {
  const [limits, minimum] = [limitsOf(target), preset?.safeMinimumC ?? null];
  return limits && minimum !== null && (limits.low ?? limits.high) < minimum - 0.01 ? minimum : null;
}
