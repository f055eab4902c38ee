import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { english } from '../../src/locales/catalogue.ts';
import { DecodedBlock } from '../../src/store/block.ts';
import { summaryOf } from '../../src/transfer/imported.ts';
import { readCooks } from '../../src/transfer/read.ts';
import { fileSource } from '../../src/transfer/source.ts';
import { temporaryFolder } from '../support/folders.ts';

const OPTIONS = { now: Date.parse('2026-03-02T12:00:00Z'), timeZone: 'UTC' };

export function writeFiles(files, folder = temporaryFolder()) {
  return Object.entries(files).map(([name, content]) => {
    writeFileSync(join(folder, name), content as Buffer);
    return join(folder, name);
  });
}

export const readPaths = (paths, options = {}) =>
  readCooks(
    paths.map((path) => fileSource(path)),
    { ...OPTIONS, ...options },
  );
export const readFiles = (files, options = {}, folder?) => readPaths(writeFiles(files, folder), options);

/** The one cook in `content`, with its summary's fields and the codes of its notices. */
export async function readOne(content, options = {}, name = 'log.csv', folder?) {
  const [imported, ...others] = await readFiles({ [name]: content }, options, folder);
  if (others.length > 0) throw new Error('There is more than one cook');
  return {
    ...summaryOf(imported),
    imported,
    codes: imported.notices.map(({ code }) => code),
    messages: imported.notices.map(({ text }) => english(text)),
  };
}

export const samplesOf = ({ tracks }, track = 0) =>
  tracks[track].blocks.flatMap(({ data }) => new DecodedBlock(data).samples());
export const probe = (label, readings, minC, maxC) => ({ label, readings, minC, maxC });
export const lines = (...rows) => `${rows.join('\n')}\n`;
