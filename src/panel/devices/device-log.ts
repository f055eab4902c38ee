import { html, nothing, type TemplateResult } from 'lit';
import type { DeviceLogJson } from '../../api/views/device.ts';
import { MINUTE } from '../../common/clock.ts';
import type { ChartModel, Line } from '../chart/model.ts';
import { devicePath, signed } from '../core/api.ts';
import { display, inUnit } from '../core/format.ts';
import { texts } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { quantities } from './device-words.ts';
import '../chart/chart.ts';

const t = texts({
  log: ["The device's log", 'Aufzeichnung des Geräts'],
  csv: ['Download the log as CSV', 'Aufzeichnung als CSV herunterladen'],
  broken: [
    'The transfer broke off, so this is only a part. Bring the device nearer and try again.',
    'Die Übertragung ist abgebrochen, dies ist nur ein Teil. Bringe das Gerät näher heran und versuche es erneut.',
  ],
  empty: ['The log is empty.', 'Die Aufzeichnung ist leer.'],
});

const OTHER_UNITS: Partial<Record<string, string>> = { humidity: '%', pressure: 'hPa' };

/** One chart for each unit. */
function modelsOf({ lastAt, intervalMs, series }: DeviceLogJson): ChartModel[] {
  const to = Date.parse(lastAt);
  const from = to - (Math.max(...series.map(({ values }) => values.length)) - 1) * intervalMs;
  const byUnit = new Map<string, Line[]>();
  for (const [look, { name, values }] of series.entries()) {
    if (values.length === 0) continue;
    const unit = OTHER_UNITS[name] ?? `°${display.unit}`;
    const line: Line = {
      key: name,
      name: quantities.find(name) ?? name,
      look,
      times: values.map((_, place) => from + place * intervalMs),
      values: values.map((value) => (name in OTHER_UNITS ? value : inUnit(value))),
    };
    byUnit.set(unit, [...(byUnit.get(unit) ?? []), line]);
  }
  const whole = { from, to: Math.max(to, from + MINUTE) };
  return [...byUnit].map(([unit, lines]) => ({ whole, now: null, unit, lines, marks: [], gaps: [] }));
}

export function logCard(address: string, log: DeviceLogJson): TemplateResult {
  const models = modelsOf(log);
  return html`<section class="card stack device-log">
    <div class="card-head">
      <h2 class="grow">${t('log')}</h2>
      <a class="button tonal" download aria-label=${t('csv')} href=${signed(`${devicePath(address)}/log?format=csv`)}>${icon('download')}CSV</a>
    </div>
    ${log.complete ? nothing : html`<div role="alert">${notice('warn', t('broken'))}</div>`}
    ${models.length > 0 ? models.map((model) => html`<pw-chart .model=${model}></pw-chart>`) : html`<p class="quiet">${t('empty')}</p>`}
  </section>`;
}
