import { Refusal, textOf } from '../common/errors.ts';
import { type Message, msg } from '../locales/message.ts';
import { digestOf } from './fingerprint.ts';
import { readAnyTable } from './formats/any-table.ts';
import { readCombustion } from './formats/combustion.ts';
import { readFireboard } from './formats/fireboard.ts';
import { readHeatermeter } from './formats/heatermeter.ts';
import { readIgrill } from './formats/igrill.ts';
import { readInkbird } from './formats/inkbird.ts';
import { readOriginalCsv } from './formats/original-csv.ts';
import { OriginalJson } from './formats/original-json.ts';
import { readPitwatchCsv } from './formats/pitwatch-csv.ts';
import { PitwatchJson } from './formats/pitwatch-json.ts';
import { type ImportedCook, inFile, type Notice, noticeInFile, type ReadOptions, unreadable } from './imported.ts';
import { encodingOfSource, headOf, openingOf, type Source, textChunksOf } from './source.ts';
import { layoutOf } from './table/layout.ts';
import { cookOf, groupsOf, type Log, type TableReader } from './table/log.ts';

/** Tried in order. The first that recognises a table reads it. */
const TABLE_READERS: readonly TableReader[] = [
  readPitwatchCsv,
  readOriginalCsv,
  readCombustion,
  readHeatermeter,
  readInkbird,
  readIgrill,
  readFireboard,
];

/** By how a file starts, as Latin-1. */
const UNSUPPORTED: [start: string, what: Message][] = [
  ['PK\x03\x04', msg('import.file.zip')],
  ['\xd0\xcf\x11\xe0', msg('import.file.workbook')],
  ['\x1f\x8b', msg('import.file.compressed')],
  ['%PDF', msg('import.file.pdf')],
  ['\x37\x7f\x06', msg('import.file.wal')],
];

/** Every table in `sources` and every other file, as cooks. One file that cannot be read refuses them all. */
export async function readCooks(sources: readonly Source[], options: ReadOptions): Promise<ImportedCook[]> {
  const walOf = (source: Source): Source | undefined => sources.find(({ name }) => name === `${source.name}-wal`);
  const isSideFile = ({ name }: Source): boolean =>
    sources.some((other) => [`${other.name}-wal`, `${other.name}-shm`].includes(name));
  const cooks: ImportedCook[] = [];
  const logs: Log[] = [];
  for (const source of sources.filter((source) => !isSideFile(source))) {
    const found = await withFileName(source.name, () => readSource(source, walOf(source), options));
    if (!Array.isArray(found)) logs.push(found);
    else {
      const files = [source.name];
      cooks.push(
        ...found.map((cook) => ({
          ...cook,
          files,
          notices: cook.notices.map((notice) => noticeInFile(source.name, notice)),
        })),
      );
    }
  }
  for (const group of groupsOf(logs, options.group)) {
    const cookFrom = (logs: [Log, ...Log[]]): Promise<ImportedCook> =>
      withFileName(logs[0].file, async () => cookOf(logs));
    const alone = await Promise.all(group.map(async (log) => ({ log, cook: await cookFrom([log]) })));
    // A file that was given twice is not a second probe.
    const [first, ...others] = distinct(alone, ({ cook }) => cook);
    if (first)
      cooks.push(others.length === 0 ? first.cook : await cookFrom([first.log, ...others.map(({ log }) => log)]));
  }
  return distinct(cooks, (cook) => cook);
}

function distinct<T>(items: readonly T[], cookOf: (item: T) => ImportedCook): T[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const { cook, fingerprint } = cookOf(item);
    const keys = fingerprint.count > 0 ? [cook.id, `${fingerprint.origin} ${digestOf(fingerprint)}`] : [cook.id];
    const isNew = !keys.some((key) => seen.has(key));
    for (const key of keys) seen.add(key);
    return isNew;
  });
}

async function withFileName<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Refusal) throw new Refusal(error.code, inFile(file, error.text));
    // The system's own errors, as a file that may not be read or a disk that is full.
    throw error instanceof Error && 'syscall' in error ? unreadable(inFile(file, textOf(error))) : error;
  }
}

async function readSource(
  source: Source,
  wal: Source | undefined,
  options: ReadOptions,
): Promise<Log | ImportedCook[]> {
  const start = headOf(source, 16).toString('latin1');
  if (start === 'SQLite format 3\0') return (await import('./formats/database.ts')).readDatabase(source, wal);
  const unsupported = UNSUPPORTED.find(([signature]) => start.startsWith(signature));
  if (unsupported) throw unreadable(unsupported[1]);

  const opening = openingOf(source);
  if (opening.trim() === '') throw unreadable(msg('import.file.empty'));
  const notices = encodingNotices(source, opening);
  if (/^\s*(?:\{|\[\s*[[{\]])/.test(opening)) {
    const cook = await readJson(source);
    return [{ ...cook, notices: [...cook.notices, ...notices] }];
  }
  const log = await readLog(source, opening, options);
  return { ...log, notices: [...log.notices, ...notices] };
}

/** A file does not say which code page it is in. Only the degree sign is the same in nearly all. */
function encodingNotices(source: Source, opening: string): Notice[] {
  if (opening.includes('\uFFFD')) return [{ code: 'encoding_assumed', text: msg('import.notice.encoding.damaged') }];
  if (encodingOfSource(source) !== 'windows-1252' || !/[^\p{ASCII}°]/u.test(opening)) return [];
  return [{ code: 'encoding_assumed', text: msg('import.notice.encoding.windows1252') }];
}

function readLog(source: Source, opening: string, options: ReadOptions): Promise<Log> {
  const controls = opening.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > opening.length / 20) throw unreadable(msg('import.file.binary'));
  const layout = layoutOf(opening);
  for (const reader of TABLE_READERS) {
    const log = reader(source, layout, options);
    if (log) return log;
  }
  return readAnyTable(source, layout, options);
}

/** The keys that tell the format may come last in the file, so each reader is given the entries of its own list. */
async function readJson(source: Source): Promise<ImportedCook> {
  const { readJsonLists } = await import('./json-lists.ts');
  const readers = [new PitwatchJson(), new OriginalJson()];
  const names = readers.map(({ list }) => list);
  const json = readJsonLists(textChunksOf(source), names, (name, entry) =>
    readers.find(({ list }) => list === name)?.add(entry),
  );
  for (const reader of readers) {
    const cook = reader.finish(json);
    if (cook) return cook;
  }
  throw unreadable(msg('import.json.notACook'));
}
