import { readFile } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { parse } from 'csv-parse/sync';
import { SECOND } from '../common/clock.ts';
import { Failure, SetupError, textOf } from '../common/errors.ts';
import { decodeText } from '../common/text.ts';
import { type LogSample, Replay } from '../cook/replay.ts';
import { plausible } from '../devices/measurement.ts';
import { msg } from '../locales/message.ts';
import { logSamplesOf } from '../transfer/replay-log.ts';
import { fileSource, openingOf } from '../transfer/source.ts';
import { printNotices, type ReadFlags, readFiles } from './import.ts';

/** A log of this form says which probe is which, and may be replayed before the food has any reading. */
const PLAIN_HEADER = /^seconds(?:,\w+_c)+[\r\n]/;

export interface ReplayResult {
  readonly alerts: { readonly type: string; readonly seconds: number }[];
  readonly forecast: Record<'remainingSeconds' | 'lowSeconds' | 'highSeconds', number> | null;
}

export async function replay(file: string, target: string, output: Writable, flags: ReadFlags = {}): Promise<void> {
  const celsius = target.trim() === '' ? null : plausible(Number(target));
  if (celsius === null) throw new SetupError(msg('cliReplay.badTarget', { value: target }));
  output.write(`${JSON.stringify(replaySamples(await readLog(file, flags), celsius))}\n`);
}

function replaySamples(samples: Iterable<LogSample>, targetCelsius: number): ReplayResult {
  const cook = new Replay({ target: { value: targetCelsius } });
  for (const sample of samples) cook.feed(sample);
  const finish = cook.freshOutlook()?.finish;
  const secondsTo = (at: number): number => Math.round((at - cook.now) / SECOND);
  return {
    alerts: cook.alerts.map(({ type, raisedAt }) => ({ type, seconds: raisedAt / SECOND })),
    forecast: finish
      ? {
          remainingSeconds: secondsTo(finish.at),
          lowSeconds: secondsTo(finish.earliestAt),
          highSeconds: secondsTo(finish.latestAt),
        }
      : null,
  };
}

async function readLog(file: string, flags: ReadFlags): Promise<LogSample[]> {
  const source = fileSource(file);
  if (!PLAIN_HEADER.test(openingOf(source))) {
    // Only the time since the start matters here, so the order of day and month is not asked for.
    const cooks = await readFiles([file], { dateOrder: 'dmy', ...flags });
    const cook = cooks.findLast(({ probes }) => probes.length > 0);
    if (!cook) throw new SetupError(msg('cliReplay.failed', { file, cause: msg('cliReplay.noTemperatures') }));
    printNotices(cook.notices.filter(({ code }) => code !== 'date_assumed'));
    return logSamplesOf(cook);
  }
  try {
    return [...samplesOfTable(decodeText(await readFile(file)))].sort((a, b) => a.seconds - b.seconds);
  } catch (error) {
    throw new SetupError(msg('cliReplay.failed', { file, cause: textOf(error) }));
  }
}

/** Reads the form `seconds,meat_c,…,pit_c`. The pit's column may be missing, and any temperature may be empty. */
export function* samplesOfTable(text: string): Generator<LogSample> {
  const [header = [], ...rows] = parse(text, { bom: true, trim: true, relax_column_count: true });
  const names = header.map((name) => name.toLowerCase());
  const [time, pit] = [names.indexOf('seconds'), names.indexOf('pit_c')];
  const meat = names.findIndex((name) => name.endsWith('_c') && name !== 'pit_c');
  if (time < 0 || meat < 0) throw new Failure(msg('cliReplay.noHeader'));

  for (const [position, row] of rows.entries()) {
    if (row.every((cell) => cell === '')) continue;
    const numberIn = (column: number): number | null => {
      const cell = row[column] ?? '';
      if (column !== time && /^(nan|-*)$/i.test(cell)) return null;
      if (cell !== '' && Number.isFinite(Number(cell))) return Number(cell);
      throw new Failure(msg('cliReplay.notANumber', { line: position + 2, column: names[column] ?? '', cell }));
    };
    const celsiusIn = (column: number): number | null => plausible(numberIn(column) ?? NaN);
    yield { seconds: numberIn(time) ?? 0, meat: celsiusIn(meat), pit: celsiusIn(pit) };
  }
}
