import { SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import type { CommandContext, CommandResult } from '../command.ts';
import { exchange, send } from './exchange.ts';
import { type SeriesName, seriesOf } from './protocol.ts';
import { LogTransfer } from './replies.ts';

export const LOG_SILENCE_MS = 20 * SECOND;
const SERIES_COMMANDS = ['*logntemp0', '*lognhumi0', '*logndewp0'];

export function measuresOnly(kept: readonly SeriesName[], field: string): Refusal {
  const series = { list: kept.map((name) => msg(`command.series.${name}`)) };
  return new Refusal('invalid_payload', msg('command.refusal.measuresOnly', { series }), `values.${field}`);
}

/** Downloads every series, or only one. The result has no log if not even a header came. */
export async function downloadLog(context: CommandContext, only?: SeriesName): Promise<CommandResult> {
  const { logInterval, logCount } = context.details;
  if (typeof logInterval !== 'number') {
    throw new Refusal('unavailable', msg('command.refusal.notHeard'));
  }
  const kept = seriesOf(context.model);
  const command = only ? SERIES_COMMANDS[kept.indexOf(only)] : '*logall';
  if (!command) throw measuresOnly(kept, 'series');

  const names = only ? [only] : kept;
  const transfer = new LogTransfer(names);
  const series = names.map((name) => ({ name, values: [] as number[] }));
  const lines: string[] = [];
  const expected = (): number => transfer.records ?? Number(logCount ?? 0);
  const received = (): number => series.reduce((sum, { values }) => sum + values.length, 0);
  let askedAt = context.clock.now();
  const take = (packet: Buffer): boolean => {
    const taken = transfer.take(packet);
    if (taken?.kind === 'text') lines.push(taken.text);
    if (taken?.kind === 'values') series.find(({ name }) => name === taken.series)?.values.push(...taken.values);
    context.progress(received(), Math.max(received(), expected() * names.length));
    return transfer.ended;
  };
  await context.connect(async (gatt) => {
    askedAt = context.clock.now();
    await exchange(context, gatt, command, take, { silenceMs: LOG_SILENCE_MS });
    // After a single series the disc waits for this command. It fails if the disc has disconnected already.
    if (only) await send(gatt, '*qq').catch(() => {});
  });
  if (transfer.records === null && !transfer.ended && received() === 0) return { lines };

  // The log is a ring with no time stamps, so its reference date is wrong once it has wrapped: count back from now.
  const longest = Math.max(...series.map(({ values }) => values.length));
  const intervalMs = logInterval * SECOND;
  const lastAt = askedAt - Math.max(0, expected() - longest) * intervalMs;
  const complete = transfer.ended && series.every(({ values }) => values.length >= expected());
  return { lines, log: { lastAt, intervalMs, series, complete } };
}
