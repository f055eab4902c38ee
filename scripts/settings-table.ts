// Writes the table of settings into docs/settings.md: npx tsx scripts/settings-table.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { english } from '../src/locales/catalogue.ts';
import {
  type Definition,
  descriptionOf,
  SCHEMA,
  SETTING_NAMES,
  type SettingName,
  variableName,
} from '../src/settings/schema.ts';
import { withTable } from './markdown-table.ts';

export const SETTINGS_PAGE = join(import.meta.dirname, '../docs/settings.md');

function cellsOf(name: SettingName): string[] {
  const { fallback, original }: Definition = SCHEMA[name];
  const usual = String(fallback ?? '');
  return [
    `\`${variableName(name).replace('PITWATCH_', '')}\`${original ? ' \\*' : ''}`,
    usual && `\`${usual}\``,
    english(descriptionOf(name)),
  ];
}

export const withSettingsTable = (page: string): string =>
  withTable(page, 'scripts/settings-table.ts', ['Name', 'Default', 'Meaning'], SETTING_NAMES.map(cellsOf));

if (process.argv[1] === import.meta.filename) {
  writeFileSync(SETTINGS_PAGE, withSettingsTable(readFileSync(SETTINGS_PAGE, 'utf8')));
}
