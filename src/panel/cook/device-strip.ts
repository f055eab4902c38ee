import { html, nothing } from 'lit';
import type { DeviceJson } from '../../api/views/device.ts';
import { ago, degrees, number, percent } from '../core/format.ts';
import { live } from '../core/live.ts';
import { t } from '../core/texts.ts';
import { type Fact, factList } from '../ui/facts.ts';

const LOW_PERCENT = 15;

/** What a device says beside the temperatures on the cards. */
export function deviceFacts(device: DeviceJson): Fact[] {
  const { battery, propane, humidity, pressure, heating, lastReadAt } = device;
  if (!device.live) {
    const text = lastReadAt
      ? t('panel.common.lastRead', { ago: ago(lastReadAt, live.now()) })
      : t('panel.common.noSignal');
    return [{ icon: device.inCook ? 'warning' : 'off', text, tone: device.inCook ? 'bad' : 'quiet' }];
  }
  const air = device.kind === 'air' ? (device.probes[0]?.celsius ?? null) : null;
  const elements = [heating?.actual1, heating?.actual2].filter((celsius) => typeof celsius === 'number');
  const batteryLow = device.batteryLow ?? (battery !== null && battery <= LOW_PERCENT);
  const facts: (Fact | false)[] = [
    air !== null && { icon: 'thermometer', text: degrees(air) },
    humidity !== null && { icon: 'drop', text: t('panel.cook.device.humidity', { level: percent(humidity) }) },
    pressure !== null && { icon: 'clock', text: `${number(pressure)} hPa` },
    ...elements.map(
      (celsius): Fact => ({ icon: 'flame', text: t('panel.cook.device.heating', { degrees: degrees(celsius, 0) }) }),
    ),
    // A grill without a sensor under its tank reads 0.
    !!propane && {
      icon: 'tank',
      text: t('panel.cook.device.propane', { level: percent(propane) }),
      tone: propane <= LOW_PERCENT ? 'warn' : undefined,
    },
    batteryLow && { icon: 'warning', text: t('panel.cook.device.batteryLow'), tone: 'warn' },
    battery !== null && { icon: 'battery', text: t('panel.cook.device.battery', { level: percent(battery) }) },
    device.unitAssumed && { icon: 'info', text: t('panel.cook.device.unitAssumed'), tone: 'warn' },
  ];
  return facts.filter((fact) => fact !== false);
}

export function deviceStrip(devices: readonly DeviceJson[]): unknown {
  if (devices.length === 0) return nothing;
  return html`<section class="device-strip" aria-label=${t('panel.common.devices')}>
    ${devices.map(
      (device) => html`<a class="card" href="#/devices/${encodeURIComponent(device.address)}">
        <b class="clipped">${device.name}</b> ${factList(deviceFacts(device))}
      </a>`,
    )}
  </section>`;
}
