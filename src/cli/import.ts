import { existsSync } from 'node:fs';
import { SECOND, systemClock } from '../common/clock.ts';
import { Refusal, type RefusalCode, SetupError } from '../common/errors.ts';
import { Logs } from '../common/log.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { sleep } from '../common/waiting.ts';
import { english } from '../locales/catalogue.ts';
import { Readings } from '../operations/readings.ts';
import type { Store } from '../store/store.ts';
import { type Checked, checkForDuplicates, newAmong } from '../transfer/duplicates.ts';
import {
  DATE_ORDERS,
  GROUPINGS,
  type ImportedCook,
  type Notice,
  type ReadOptions,
  summaryOf,
} from '../transfer/imported.ts';
import { readCooks } from '../transfer/read.ts';
import { fileSource } from '../transfer/source.ts';
import { isTimeZone, Zone } from '../transfer/zone.ts';

/** A running server holds the write lock for milliseconds at a time, and a backup for longer. */
const ATTEMPTS = 20;

const ANSWERS: Partial<Record<RefusalCode, string>> = {
  ambiguous_unit: 'Say which with --unit C or --unit F',
  ambiguous_date_order: 'Say which with --date-order dmy or --date-order mdy',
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
  if (value !== undefined && !chosen) throw new SetupError(`${flag} must be ${choices.join(' or ')}, not "${value}"`);
  return chosen;
}

function optionsOf({ unit, dateOrder, timeZone, date, group }: ReadFlags): ReadOptions {
  if (timeZone !== undefined && !isTimeZone(timeZone)) {
    throw new SetupError(`--time-zone must be a zone such as Europe/Berlin, not "${timeZone}"`);
  }
  if (date !== undefined && (date.length !== 10 || (parseTimestamp(date) ?? -1) < 0)) {
    throw new SetupError(`--date must be a day such as 2026-03-01, not "${date}"`);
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

/** A question that the files leave open becomes a mistake that names the flag to answer it with. */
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
    throw answer ? new SetupError(`${error.message} ${answer}`) : error;
  }
}

async function openStore(path: string): Promise<Store> {
  const [{ IN_MEMORY, inspect }, { Store }] = await Promise.all([
    import('../store/open.ts'),
    import('../store/store.ts'),
  ]);
  if (path === IN_MEMORY) throw new SetupError('A database in memory would keep nothing. Give a file with --db-path');
  // Opening would set it aside, under the feet of a server that may be using it.
  if (inspect(path).kind === 'damaged') throw new SetupError(`The database ${path} is damaged. Run pitwatch doctor`);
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
  const { name, durationSeconds, probes } = summaryOf(imported);
  const verdict = dryRun ? 'Would import' : storedAs ? 'Already there:' : 'Imported';
  const start = new Date(new Zone(timeZone).wallOf(imported.cook.startedAt))
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
  const minutes = Math.round(durationSeconds / 60);
  return [
    `${verdict} ${name ?? imported.cook.id}, from ${start}, ${Math.floor(minutes / 60)} h ${minutes % 60} min`,
    ...probes.map(
      ({ label, readings, minC, maxC }) =>
        `  ${label}: ${readings} reading${readings === 1 ? '' : 's'}, ${minC} to ${maxC} °C`,
    ),
  ];
}

/** Text from a file must not be able to steer the terminal. */
const linesOf = (texts: readonly string[]): string =>
  texts.map((text) => `${text.replace(/\p{Cc}+/gu, ' ')}\n`).join('');

export function tellNotices(notices: readonly Notice[]): void {
  process.stderr.write(linesOf(notices.map(({ text }) => english('cliImport.note', { text }))));
}

/** `dbPath` is asked for only when there is something to store. */
export async function importFiles(paths: readonly string[], flags: ImportFlags, dbPath: () => string): Promise<void> {
  const cooks = await readFiles(paths, flags);
  const checked = flags.dryRun ? cooks.map((imported) => ({ imported, storedAs: null })) : await save(cooks, dbPath());
  tellNotices(cooks.flatMap(({ notices }) => notices));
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
