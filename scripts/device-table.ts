// Writes the table of supported devices into docs/devices.md: npx tsx scripts/device-table.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE } from '../src/devices/catalogue.ts';
import type { Family } from '../src/devices/family.ts';
import type { Model } from '../src/devices/model.ts';
import { withTable } from './markdown-table.ts';

export const DEVICES_PAGE = join(import.meta.dirname, '../docs/devices.md');
const HEADINGS = ['Brand', 'Model', 'Probes', 'Also reports', 'Read by', 'Targets on its own beeper', 'Protocol'];
const BEEPER = { on: 'yes', off: 'opt-in' };

function cellsOf(family: Family, model: Model): string[] {
  const connection = family.connection?.wanted?.(model) === false ? undefined : family.connection;
  return [
    family.vendor,
    model.name,
    family.kind === 'air' ? 'air' : `${model.maxProbes ? `up to ${model.maxProbes}` : model.probes}`,
    model.extras?.join(', ') ?? '',
    connection ? `connection${connection.optional ? ' or broadcast' : ''}` : 'broadcast',
    connection?.alarm ? BEEPER[connection.alarm] : '',
    model.evidence === 'confirmed' ? 'confirmed' : '**single-source**',
  ];
}

export function withDeviceTable(page: string): string {
  const families = CATALOGUE.toSorted((a, b) => a.vendor.localeCompare(b.vendor, 'en'));
  const models = families.flatMap((family) => family.models.map((model) => cellsOf(family, model)));
  return withTable(page, 'scripts/device-table.ts', HEADINGS, models);
}

if (process.argv[1] === import.meta.filename) {
  writeFileSync(DEVICES_PAGE, withDeviceTable(readFileSync(DEVICES_PAGE, 'utf8')));
}
