import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textOf } from '../../src/common/errors.ts';
import { TimeLimitError } from '../../src/common/waiting.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { temporaryFolder } from '../support/folders.ts';

const german = (error) => translatorFor({ language: 'de' })(textOf(error));

test('a missing file is translated, and keeps its path', async () => {
  const path = join(temporaryFolder(), 'none');
  expect(await readFile(path).catch(german)).toBe(`Datei oder Ordner nicht gefunden (ENOENT ${path})`);
});

test('a refused connection is translated, and keeps its address, however Node wraps it', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  const [error] = await once(connect(port, '127.0.0.1'), 'error');
  const ofFetch = await fetch(`http://127.0.0.1:${port}`).catch((error) => error);
  expect([error, new AggregateError([error]), ofFetch].map(german)).toEqual(
    Array(3).fill(`Verbindung abgelehnt (ECONNREFUSED 127.0.0.1:${port})`),
  );
});

test('a time-out is translated, and an unknown error is quoted', () => {
  expect(german(new TimeLimitError(5000))).toBe('keine Antwort innerhalb von 5 s');
  expect(german(new Error('out of cheese'))).toBe('Das System meldet: „out of cheese“');
});
