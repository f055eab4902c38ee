import type { TemplateResult } from 'lit';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';

const BADGES = {
  heard: { icon: 'signal' },
  thermometer: { icon: 'thermometer' },
  waiting: { icon: 'off', tone: 'warn' },
  connecting: { icon: 'clock' },
  connected: { icon: 'check', tone: 'good' },
  idle: { icon: 'snooze' },
  adopted: { icon: 'check', tone: 'good' },
  locked: { icon: 'warning', tone: 'warn' },
} as const;

export const BRIDGE_PATH = 'api/v1/bridge';
export const bridgeDevicePath = (address: string): string => `${BRIDGE_PATH}/devices/${encodeURIComponent(address)}`;

export const titleOf = ({ name, beacon, address }: BridgeDeviceJson): string =>
  shortName(name ?? beacon?.type ?? address);

export function badgeOf({ state, adopted, beacon }: BridgeDeviceJson): TemplateResult {
  const isLinked = state === 'connected' || state === 'connecting' || state === 'idle';
  const shown = isLinked ? state : beacon?.locked ? 'locked' : adopted ? 'adopted' : state;
  return badge({ ...BADGES[shown], text: t(`panel.bridge.state.${shown}`) });
}
