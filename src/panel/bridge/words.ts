import { html, type TemplateResult } from 'lit';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { texts } from '../core/texts.ts';
import { type IconName, icon } from '../ui/icons.ts';

const t = texts({
  heard: ['In range', 'In Reichweite'],
  thermometer: ['Thermometer', 'Thermometer'],
  waiting: ['Not connected', 'Nicht verbunden'],
  connecting: ['Connecting', 'Verbindet'],
  connected: ['Connected', 'Verbunden'],
  idle: ['On demand', 'Bei Bedarf'],
  adopted: ['Adopted', 'Übernommen'],
  locked: ['Needs a key', 'Schlüssel fehlt'],
});

const BADGES = {
  heard: ['signal', ''],
  thermometer: ['thermometer', ''],
  waiting: ['off', 'warn'],
  connecting: ['clock', ''],
  connected: ['check', 'good'],
  idle: ['snooze', ''],
  adopted: ['check', 'good'],
  locked: ['warning', 'warn'],
} as const satisfies Record<string, readonly [IconName, string]>;

export const BRIDGE_PATH = 'api/v1/bridge';
export const bridgeDevicePath = (address: string): string => `${BRIDGE_PATH}/devices/${encodeURIComponent(address)}`;

export const titleOf = ({ name, beacon, address }: BridgeDeviceJson): string => name ?? beacon?.type ?? address;

export function badgeOf({ state, adopted, beacon }: BridgeDeviceJson): TemplateResult {
  const isLinked = state === 'connected' || state === 'connecting' || state === 'idle';
  const shown = isLinked ? state : beacon?.locked ? 'locked' : adopted ? 'adopted' : state;
  const [name, tone] = BADGES[shown];
  return html`<span class="badge ${tone}">${icon(name)}${t(shown)}</span>`;
}
