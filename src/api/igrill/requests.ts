import * as z from 'zod';
import { Refusal, type RefusalCode } from '../../common/errors.ts';
import { timestampOrNull } from '../../common/timestamp.ts';
import { targetsOf } from '../../cook/model/target-view.ts';
import { msg } from '../../locales/message.ts';
import type { Operations } from '../../operations/operations.ts';
import { ALL_TIME } from '../../operations/readings.ts';
import type { ApiContext } from '../context.ts';
import { address, numeric, parse, text, time } from '../input.ts';
import { LIMITS } from '../limits.ts';
import type { Reply, RequestHandler, RequestHandlers } from '../socket/requests.ts';
import { count, countOr, pageIn, targetsIn, timerCommand, timerIn } from './inputs.ts';
import { objectRows } from './rows.ts';
import { noteRow, startOut, summaryOut, targetOut, targetUpdateOut, timerRow, updateOut } from './shapes.ts';
import { statusOut } from './status.ts';

const MAX_HISTORY_ROWS = 10_000;

/** The original takes empty text for "not given". */
const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (value === '' ? null : value), schema.nullish());

const sessionId = optional(z.string());
const notes = text(LIMITS.notesLength);
/** A name that is too long is shortened later, as the original does, so it is not refused here. */
const name = text(LIMITS.messageBytes).nullish();

const startIn = z.object({
  name,
  targets: targetsIn,
  deviceAddresses: z.array(address).nullish(),
  deviceAddress: optional(address),
  // The original reports a bad duration only after bad devices, so NaN is passed on for `startCook` to refuse.
  targetDurationSecs: numeric(z.number()).nullish().catch(Number.NaN),
});

const historyIn = z.object({
  sessionId,
  sinceTs: optional(time),
  untilTs: optional(time),
  limit: count,
  chunkSize: count,
});

function read<T>(schema: z.ZodType<T>, answer: (input: T) => Iterable<Reply>): RequestHandler {
  return { control: false, answer: (payload) => answer(parse(schema, payload, 'payload')) };
}

function control<T>(what: string, schema: z.ZodType<T>, act: (input: T) => object): [string, RequestHandler] {
  const answer = (payload: unknown): Reply[] => [[`${what}_ack`, act(parse(schema, payload, 'payload'))]];
  return [`${what}_request`, { control: true, answer }];
}

/** Each command's broadcast comes from the operation itself, so it is the same whoever gave the command. */
export function igrillRequests(context: ApiContext): RequestHandlers {
  const { operations } = context;
  const { cook, targets, timers, history, readings } = operations;
  const nothing = z.object({});
  const idOrActive = (id: string | null | undefined, code: RefusalCode): string => {
    const chosen = id ?? cook.current?.id;
    if (chosen === undefined) throw new Refusal(code, msg('refusal.cook.needsId'), 'sessionId');
    return chosen;
  };

  return new Map([
    ['status_request', read(z.unknown(), () => [['status', statusOut(context)]])],
    [
      'sessions_request',
      read(pageIn, (page) => [
        ['sessions', { sessions: history.list(page).map((found) => summaryOut(found, readings.count(found.id))) }],
      ]),
    ],
    ['history_request', read(historyIn, (input) => historyReplies(operations, input))],

    control('session_start', startIn, ({ deviceAddresses, deviceAddress, ...plan }) => {
      const addresses = deviceAddresses?.length ? deviceAddresses : deviceAddress ? [deviceAddress] : [];
      return { ok: true, ...startOut(targets.startCook({ ...plan, addresses, fromNow: true })) };
    }),
    control('session_end', nothing, () => {
      const { id, endedAt } = cook.end();
      return { ok: true, sessionId: id, endedAt: timestampOrNull(endedAt) };
    }),
    control('session_discard', nothing, () => ({ ok: true, sessionId: cook.discard().id })),
    control('session_update', z.object({ sessionId, name, notes: notes.nullish() }), ({ sessionId, name, notes }) => {
      const edit = { ...(typeof name === 'string' && { name }), ...(typeof notes === 'string' && { notes }) };
      return updateOut(history.edit(idOrActive(sessionId, 'no_session'), edit));
    }),
    control('session_notes_update', z.object({ body: notes, sessionId }), ({ body, sessionId }) =>
      noteRow(history.edit(idOrActive(sessionId, 'no_session_specified'), { notes: body }, 'noted')),
    ),
    control('session_add_device', z.object({ deviceAddress: address }), ({ deviceAddress }) => ({
      ok: true,
      sessionId: cook.addDevice(deviceAddress).id,
      deviceAddress,
    })),
    control('target_update', z.object({ targets: targetsIn, deviceAddress: optional(address) }), (input) => {
      const updated = targets.replace(input.deviceAddress ?? null, input.targets);
      return targetUpdateOut(updated.cook, updated.address);
    }),
    control('probe_timer', z.object({ address, ...timerIn.shape }), (input) => {
      const timer = timers.commandOfProbe(timerCommand(input.address, input));
      return timerRow(cook.current?.id ?? '', timer);
    }),
  ]);
}

function* historyReplies({ history, readings }: Operations, input: z.output<typeof historyIn>): Generator<Reply> {
  const limit = countOr(input.limit, MAX_HISTORY_ROWS, MAX_HISTORY_ROWS);
  const chunkSize = countOr(input.chunkSize, 200, MAX_HISTORY_ROWS);
  const span = { from: input.sinceTs ?? ALL_TIME.from, to: input.untilTs ?? ALL_TIME.to };
  const end = { count: 0, latestTs: null as string | null, truncated: false };
  let items: object[] = [];
  for (const row of objectRows(readings.runs(input.sessionId ?? null, span))) {
    end.truncated = end.count === limit;
    if (end.truncated) break;
    end.count++;
    end.latestTs = row.recorded_at;
    if (items.push(row) < chunkSize) continue;
    yield ['history_chunk', { items }];
    items = [];
  }
  if (items.length > 0) yield ['history_chunk', { items }];
  const cook = input.sessionId ? history.find(input.sessionId) : undefined;
  const targets = input.sessionId ? (cook ? targetsOf(cook).map(targetOut) : []) : undefined;
  yield ['history_end', { ...end, targets }];
}
