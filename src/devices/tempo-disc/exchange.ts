import { type Cancel, SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import type { CommandContext, CommandResult } from '../command.ts';
import type { Gatt } from '../gatt.ts';
import { TEMPO_DISC } from './protocol.ts';

const REPLY_SILENCE_MS = 5 * SECOND;
/** A disc that never stops sending must not hold its connection for ever. */
const MAX_EXCHANGE_MS = 900 * SECOND;

export interface ReplyLimits {
  /** How long a silence ends the reply. */
  readonly silenceMs?: number;
  readonly totalMs?: number;
}

export const send = (gatt: Gatt, command: string): Promise<void> =>
  gatt.write(TEMPO_DISC.commands, Buffer.from(command, 'latin1'));

/** Sends a command, and hands `take` each packet until it returns true or the disc hangs up or falls silent. */
export async function exchange(
  { clock }: CommandContext,
  gatt: Gatt,
  command: string,
  take: (packet: Buffer) => boolean,
  { silenceMs = REPLY_SILENCE_MS, totalMs = MAX_EXCHANGE_MS }: ReplyLimits = {},
): Promise<void> {
  let answered = false;
  let over = false;
  let finish = (): void => {};
  const finished = new Promise<void>((resolve) => {
    finish = () => {
      over = true;
      resolve();
    };
  });
  let cancelSilence: Cancel = () => {};
  const awaitNextPacket = (): void => {
    cancelSilence();
    cancelSilence = clock.after(silenceMs, finish);
  };
  await gatt.subscribe(TEMPO_DISC.replies, (packet) => {
    if (over) return;
    answered = true;
    if (take(packet)) finish();
    else awaitNextPacket();
  });
  const cancelTotal = clock.after(totalMs, finish);
  gatt.closed.addEventListener('abort', finish);
  try {
    await send(gatt, command).catch((error: unknown) => {
      // The disc can answer and hang up before the write is confirmed.
      if (!answered) throw error;
    });
    awaitNextPacket();
    await finished;
  } finally {
    finish();
    cancelSilence();
    cancelTotal();
    gatt.closed.removeEventListener('abort', finish);
  }
}

/** Runs a command whose reply is text. It needs a connection of its own, as the disc hangs up after each. */
export async function ask(context: CommandContext, command: string, limits?: ReplyLimits): Promise<CommandResult> {
  const lines: string[] = [];
  const take = (packet: Buffer): boolean => {
    const text = packet.toString('latin1').replaceAll('\0', '');
    lines.push(...text.split(/[\r\n]+/).flatMap((line) => line.trim() || []));
    return false;
  };
  await context.connect((gatt) => exchange(context, gatt, command, take, limits));
  return { lines };
}

/** No source records what a locked disc says, but it is known not to list its settings. */
export async function isLocked(context: CommandContext): Promise<boolean> {
  const { lines } = await ask(context, '*info');
  return lines.filter((line) => line.includes(':')).length < 2;
}

/** The same command locks and unlocks, so it is sent only when the state is known. */
export async function setLocked(context: CommandContext, password: string, locked: boolean): Promise<CommandResult> {
  const reply = await ask(context, `*pwd${password}`);
  if ((await isLocked(context)) === locked) return reply;
  if (locked) throw new Refusal('device_failed', msg('command.refusal.didNotLock'));
  throw new Refusal('device_failed', msg('command.refusal.wrongPassword'), 'values.password');
}

const mayBeRefused = ({ lines, log }: CommandResult): boolean =>
  !log && (lines.length === 0 || lines.some((line) => /lock|password|pwd/i.test(line)));

/** Runs `attempt`. If the lock was in its way, unlocks the disc, runs it again and, with `relock`, locks it again. */
export async function withUnlock(
  context: CommandContext,
  password: string | undefined,
  attempt: () => Promise<CommandResult>,
  relock = true,
): Promise<CommandResult> {
  const first = await attempt();
  if (!mayBeRefused(first) || !(await isLocked(context))) return first;
  if (password === undefined) {
    throw new Refusal('device_failed', msg('command.refusal.needsPassword'), 'values.password');
  }
  await setLocked(context, password, false);
  const outcome = attempt();
  await outcome.catch(() => {});
  const leftOpen = relock && !(await setLocked(context, password, true).catch(() => null));
  const result = await outcome;
  return leftOpen ? { ...result, warning: msg('command.warning.leftUnlocked') } : result;
}
