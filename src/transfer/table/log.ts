import { newCook, type Sample } from '../../cook/model/cook.ts';
import type { TimelineEvent } from '../../cook/model/event.ts';
import { msg } from '../../locales/message.ts';
import { CookBuilder, IMPORTED, memberOf } from '../builder.ts';
import {
  type Format,
  type ImportedCook,
  type Notice,
  noticeInFile,
  type ReadOptions,
  unreadable,
} from '../imported.ts';
import { cut, MAX_EVENTS, MAX_NAME_LENGTH, MAX_TEXT_LENGTH } from '../limits.ts';
import { type Source, stemOf } from '../source.ts';
import type { Layout } from './layout.ts';
import type { Table } from './table.ts';

export interface LogDevice {
  /** Only where the file names one. */
  readonly address?: string;
  readonly probeNames: Readonly<Record<number, string>>;
  samples(): Iterable<Sample>;
}

/** What one table holds. Several can make one cook. */
export interface Log {
  readonly file: string;
  readonly format: Format;
  readonly startedAt: number;
  readonly endedAt: number;
  readonly firstLocalTime: number | null;
  readonly devices: readonly LogDevice[];
  readonly events: readonly Omit<TimelineEvent, 'id' | 'probe' | 'foodId'>[];
  readonly notices: readonly Notice[];
  /** It holds one probe, so other files may hold more probes of the same cook. */
  readonly single?: boolean;
  readonly name?: string | null;
  readonly notes?: string | null;
}

/** Gives `null` for a table that is not of its format. */
export type TableReader = (source: Source, layout: Layout, options: ReadOptions) => Promise<Log> | null;

export const extentOf = ({
  times,
  order,
  firstLocalTime,
}: Table): Pick<Log, 'startedAt' | 'endedAt' | 'firstLocalTime'> => ({
  startedAt: times[order[0] ?? 0] ?? 0,
  endedAt: times[order.at(-1) ?? 0] ?? 0,
  firstLocalTime,
});

/** Dated logs of one probe each belong together if their times overlap. */
export function groupsOf(logs: readonly Log[], grouping: ReadOptions['group'] = 'auto'): Log[][] {
  if (grouping === 'one') return logs.length > 0 ? [[...logs]] : [];
  const joins = (log: Log): boolean => grouping === 'auto' && log.single === true && log.firstLocalTime !== null;
  const overlap = (a: Log, b: Log): boolean =>
    joins(a) && joins(b) && a.startedAt < b.endedAt && b.startedAt < a.endedAt;
  let groups: Log[][] = [];
  for (const log of logs) {
    const touched = groups.filter((group) => group.some((other) => overlap(log, other)));
    groups = [...groups.filter((group) => !touched.includes(group)), [...touched.flat(), log]];
  }
  return groups;
}

/** What the files' names share, as `iGrill_V2` of `iGrill_V2 - Ambient` and `iGrill_V2 - Pork`. */
function sharedName(files: readonly string[]): string {
  const [first = '', ...others] = files.map(stemOf);
  const partsOf = (stem: string): string[] => stem.split(/(?=[ _-])/);
  const differs = partsOf(first).findIndex((part, place) => others.some((other) => partsOf(other)[place] !== part));
  if (differs < 0) return first;
  const shared = partsOf(first).slice(0, differs).join('');
  return shared.replace(/[ _-]+$/, '') || first;
}

export function cookOf(logs: readonly [Log, ...Log[]]): ImportedCook {
  const earliest = logs.reduce((a, b) => (b.startedAt < a.startedAt ? b : a));
  const { startedAt } = earliest;
  const builder = new CookBuilder(startedAt);
  const members = [];
  const taken = new Set<string>();
  for (const log of logs) {
    for (const device of log.devices) {
      const address = device.address && !taken.has(device.address) ? device.address : `IMPORT:${taken.size + 1}`;
      taken.add(address);
      for (const sample of device.samples()) builder.add(address, sample);
      const name = cut(stemOf(log.file), MAX_NAME_LENGTH);
      const unnamed = logs.length > 1 && log.single && Object.keys(device.probeNames).length === 0;
      const probeNames = unnamed ? { 1: name } : device.probeNames;
      members.push(memberOf(address, startedAt, { name: device.address ? null : name, probeNames }));
    }
  }
  const files = logs.map(({ file }) => file);
  const id = builder.contentId(earliest.firstLocalTime);
  const notes = logs.find((log) => log.notes)?.notes ?? null;
  const endedAt = Math.max(...logs.map((log) => log.endedAt));
  const cook = newCook(startedAt, {
    id,
    members,
    endedAt,
    notes,
    noteStamp: notes === null ? null : { id: 0, createdAt: endedAt, updatedAt: endedAt },
    name: earliest.name === undefined ? cut(sharedName(files), MAX_NAME_LENGTH) : earliest.name,
    startReason: IMPORTED,
    endReason: IMPORTED,
  });
  const allEvents = logs.flatMap((log) => log.events);
  const marks = allEvents.slice(0, MAX_EVENTS).map((event, place) => ({
    foodId: null,
    ...event,
    id: id.slice(0, -4) + place.toString(16).padStart(4, '0'),
    text: event.text && cut(event.text, MAX_TEXT_LENGTH),
    probe: null,
  }));
  const notices = logs.flatMap(({ file, notices }) => notices.map((notice) => noticeInFile(file, notice)));
  if (allEvents.length > MAX_EVENTS) {
    notices.push(
      noticeInFile(earliest.file, {
        code: 'cells_skipped',
        text: msg('import.notice.notesSkipped', { max: MAX_EVENTS }),
      }),
    );
  }
  const imported = builder.finish({ cook, format: earliest.format, files, marks, notices });
  if (imported.probes.length === 0) throw unreadable(msg('import.cook.noTemperatures'));
  return imported;
}
