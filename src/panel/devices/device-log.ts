import { html, nothing, type TemplateResult } from 'lit';
import type { DeviceLogJson } from '../../api/views/device.ts';
import { MINUTE } from '../../common/clock.ts';
import type { ChartModel, Line } from '../chart/model.ts';
import { devicePath, signed } from '../core/api.ts';
import { display, inUnit } from '../core/format.ts';
import { lookUp, t } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import '../chart/chart.ts';

const OTHER_UNITS: Partial<Record<string, string>> = { humidity: '%', pressure: 'hPa' };

/** One chart for each unit. */
function modelsOf({ lastAt, intervalMs, series }: DeviceLogJson): ChartModel[] {
  const to = Date.parse(lastAt);
  const from = to - (Math.max(...series.map(({ values }) => values.length)) - 1) * intervalMs;
  const byUnit = new Map<string, Line[]>();
  for (const [lineStyle, { name, values }] of series.entries()) {
    if (values.length === 0) continue;
    const unit = OTHER_UNITS[name] ?? `°${display.unit}`;
    const line: Line = {
      key: name,
      name: lookUp(`panel.devices.quantity.${name}`) ?? name,
      lineStyle,
      times: values.map((_, index) => from + index * intervalMs),
      values: values.map((value) => (name in OTHER_UNITS ? value : inUnit(value))),
    };
    byUnit.set(unit, [...(byUnit.get(unit) ?? []), line]);
  }
  const whole = { from, to: Math.max(to, from + MINUTE) };
  return [...byUnit].map(([unit, lines]) => ({ whole, now: null, unit, lines, events: [], gaps: [] }));
}

export function logCard(address: string, log: DeviceLogJson): TemplateResult {
  const models = modelsOf(log);
  return html`<section class="card stack device-log">
    <div class="card-head">
      <h2 class="grow">${t('panel.devices.log.title')}</h2>
      <a class="button tonal" download aria-label=${t('panel.devices.log.csv')} href=${signed(`${devicePath(address)}/log?format=csv`)}>${icon('download')}CSV</a>
    </div>
    ${log.complete ? nothing : html`<div role="alert">${notice('warn', t('panel.devices.log.broken'))}</div>`}
    ${models.length > 0 ? models.map((model) => html`<pw-chart .model=${model}></pw-chart>`) : html`<p class="quiet">${t('panel.devices.log.empty')}</p>`}
  </section>`;
}
