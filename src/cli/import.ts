import { existsSync } from 'node:fs';
import { SECOND, systemClock } from '../common/clock.ts';
import { Refusal, type RefusalCode, SetupError } from '../common/errors.ts';
import { Logs } from '../common/log.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { sleep } from '../common/waiting.ts';
import { type MessageKey, msg } from '../locales/message.ts';
import { Readings } from '../operations/readings.ts';
import type { Store } from '../store/store.ts';
import { type Checked, checkForDuplicates, newAmong } from '../transfer/duplicates.ts';
import {
  DATE_ORDERS,
  GROUPINGS,
  type ImportedCook,
  labelTextOf,
  type Notice,
  probeSummaryOf,
  type ReadOptions,
  summaryOf,
} from '../transfer/imported.ts';
import { readCooks } from '../transfer/read.ts';
import { fileSource } from '../transfer/source.ts';
import { isTimeZone, Zone } from '../transfer/zone.ts';
import { t } from './language.ts';

/** A running server holds the write lock for milliseconds at a time, and a backup for longer. */
const ATTEMPTS = 20;

const ANSWERS: Partial<Record<RefusalCode, MessageKey>> = {
  ambiguous_unit: 'cliImport.askUnit',
  ambiguous_date_order: 'cliImport.askDateOrder',
};

export type ReadFlags = Partial<Record<'unit' | 'dateOrder' | 'timeZone' | 'date' | 'group', string>>;

export interface ImportFlags extends ReadFlags {
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

function choice<Choice extends string>(
  flag: string,
  value: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const chosen = choices.find((choice) => choice.toLowerCase() === value?.toLowerCase());
  if (value === undefined || chosen) return chosen;
  const [others, last] = [choices.slice(0, -1).join(', '), choices.at(-1) ?? ''];
  throw new SetupError(msg('cliImport.badChoice', { flag, others, last, value }));
}

function optionsOf({ unit, dateOrder, timeZone, date, group }: ReadFlags): ReadOptions {
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    throw new SetupError(msg('cliImport.badTimeZone', { value: timeZone }));
  }
  if (date !== undefined && (date.length !== 10 || (parseTimestamp(date) ?? -1) < 0)) {
    throw new SetupError(msg('cliImport.badDate', { value: date }));
  }
  return {
    now: systemClock.now(),
    timeZone,
    date,
    unit: choice('--unit', unit, ['C', 'F']),
    dateOrder: choice('--date-order', dateOrder, DATE_ORDERS),
    group: choice('--group', group, GROUPINGS),
  };
}

/** Where a file is ambiguous, the error names the flag that settles it. */
export async function readFiles(paths: readonly string[], flags: ReadFlags): Promise<ImportedCook[]> {
  const options = optionsOf(flags);
  const wals = paths.map((path) => `${path}-wal`).filter((path) => existsSync(path));
  try {
    return await readCooks(
      [...paths, ...wals].map((path) => fileSource(path)),
      options,
    );
  } catch (error) {
    const answer = error instanceof Refusal && ANSWERS[error.code];
    throw answer ? new SetupError(msg(answer, { question: error.text })) : error;
  }
}

async function openStore(path: string): Promise<Store> {
  const [{ IN_MEMORY, inspect }, { Store }] = await Promise.all([
    import('../store/open.ts'),
    import('../store/store.ts'),
  ]);
  if (path === IN_MEMORY) throw new SetupError(msg('cliImport.inMemory'));
  // Opening a damaged file renames it, and a running server may still be using it.
  if (inspect(path).kind === 'damaged') throw new SetupError(msg('cliImport.damaged', { path }));
  return new Store(path, systemClock, new Logs((line) => process.stderr.write(line)).of('store'));
}

async function save(cooks: readonly ImportedCook[], dbPath: string): Promise<Checked[]> {
  const store = await openStore(dbPath);
  try {
    for (let attempt = 1; ; attempt++) {
      const checked = await checkForDuplicates(cooks, { cooks: store.cooks, readings: new Readings(store) });
      try {
        store.commit(() => {
          for (const whole of newAmong(checked)) if (!store.cooks.find(whole.cook.id)) store.insert(whole);
        });
        return checked;
      } catch (error) {
        if (attempt === ATTEMPTS || !(error instanceof Refusal && error.message.includes('locked'))) throw error;
        await sleep(systemClock, SECOND / 4);
      }
    }
  } finally {
    store.close();
  }
}

function describe({ imported, storedAs }: Checked, { dryRun, timeZone }: ImportFlags): string[] {
  const { name, durationSeconds } = summaryOf(imported);
  const verdict = dryRun ? 'wouldImport' : storedAs ? 'duplicate' : 'imported';
  const start = new Date(new Zone(timeZone).toLocal(imported.cook.startedAt))
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
  const minutes = Math.round(durationSeconds / 60);
  return [
    t(`cliImport.cook.${verdict}`, {
      name: name ?? imported.cook.id,
      start,
      hours: Math.floor(minutes / 60),
      minutes: minutes % 60,
    }),
    ...imported.probes.map((probe) => {
      const { readings, minC, maxC } = probeSummaryOf(probe);
      return `  ${t('cliImport.probe', { label: labelTextOf(probe), readings, min: minC, max: maxC })}`;
    }),
  ];
}

/** Without control characters, so that text from a file cannot send escape sequences to the terminal. */
const linesOf = (texts: readonly string[]): string =>
  texts.map((text) => `${text.replace(/\p{Cc}+/gu, ' ')}\n`).join('');

export function printNotices(notices: readonly Notice[]): void {
  process.stderr.write(linesOf(notices.map(({ text }) => t('cliImport.note', { text }))));
}

/** `dbPath` is asked for only when there is something to store. */
export async function importFiles(paths: readonly string[], flags: ImportFlags, dbPath: () => string): Promise<void> {
  const cooks = await readFiles(paths, flags);
  const checked = flags.dryRun ? cooks.map((imported) => ({ imported, storedAs: null })) : await save(cooks, dbPath());
  printNotices(cooks.flatMap(({ notices }) => notices));
  const summaries = checked.map(({ imported, storedAs }) => ({
    ...(!flags.dryRun && { id: storedAs ?? imported.cook.id }),
    ...summaryOf(imported),
  }));
  process.stdout.write(
    flags.json
      ? `${JSON.stringify({ cooks: summaries })}\n`
      : linesOf(checked.flatMap((cook) => describe(cook, flags))),
  );
}
