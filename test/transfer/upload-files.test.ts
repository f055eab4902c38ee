import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { saveFiles } from '../../src/transfer/upload-files.ts';
import { temporaryFolder } from '../support/folders.ts';

const FORM = 'multipart/form-data; boundary=b';
const part = (parameters, content = 'x') =>
  `--b\r\nContent-Disposition: form-data; ${parameters}\r\n\r\n${content}\r\n`;
const FILE = part('name="file"; filename="a.csv"');
const END = '--b--\r\n';

async function save(body, { type = FORM, chunkBytes = 65_536, folder = temporaryFolder() } = {}) {
  const bytes = Buffer.from(body);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, place) =>
    bytes.subarray(place * chunkBytes, (place + 1) * chunkBytes),
  );
  const request = Object.assign(Readable.from(chunks), { headers: { 'content-type': type } });
  const files = await saveFiles(request, folder, 'folder/whole.csv');
  return files.map(({ name, path }) => [name, readFileSync(path, 'latin1')]);
}

it("saves a browser's files under their names, however the body is split, and refuses one that is cut short", async () => {
  const folder = temporaryFolder();
  const file = fc.record({
    name: fc.constantFrom('a.csv', 'Côte "1"; 🔥.csv'),
    size: fc.oneof(fc.nat(20), fc.integer({ min: 65_536 - 300, max: 65_536 })),
    fill: fc.constantFrom('\r\n--', 'x', '\0\xff'),
  });
  const property = fc.asyncProperty(
    fc.array(file, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(61, 65_536),
    fc.nat(),
    async (files, chunkBytes, cutAt) => {
      const form = new FormData();
      form.append('comment', 'no file');
      for (const { name, size, fill } of files) form.append('file', new Blob([Buffer.alloc(size, fill)]), name);
      const response = new Response(form);
      const body = Buffer.from(await response.arrayBuffer());
      const options = { type: response.headers.get('content-type'), chunkBytes, folder };
      expect(await save(body, options)).toEqual(
        files.map(({ name, size, fill }) => [name, Buffer.alloc(size, fill).toString('latin1')]),
      );
      for (const length of [body.length - 9, cutAt % (body.length - 9)])
        await expect(save(body.subarray(0, length), options)).rejects.toThrow(/cut short/);
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

it.each([
  ['filename=plain.csv', 'plain.csv'],
  ['filename="C:\\Cooks\\ribs.csv"', 'ribs.csv'],
  [`filename="Cote.csv"; filename*=utf-8''C%C3%B4te.csv`, 'Côte.csv'],
])('reads the name in %s', async (parameter, name) => {
  expect(await save(part(`name=file; ${parameter}`) + END)).toEqual([[name, 'x']]);
});

it('takes a body that is no form for one file', async () => {
  expect(await save('a,b', { type: 'text/csv' })).toEqual([['whole.csv', 'a,b']]);
});

it('takes 100 files', async () => {
  expect(await save(FILE.repeat(100) + END)).toHaveLength(100);
});

it.each([
  ['at most 100 files', FILE.repeat(101) + END, FORM],
  ['holds no file', part('name="comment"') + END, FORM],
  ['without a boundary', FILE + END, 'multipart/form-data'],
  ['headers cannot be read', `${FILE}--b\r\nno header\r\n\r\n${FILE}${FILE.slice(0, -2)}`, FORM],
])('refuses a form with "%s"', async (cause, body, type) => {
  await expect(save(body, { type })).rejects.toMatchObject({
    code: 'invalid_payload',
    field: 'body',
    message: expect.stringContaining(cause),
  });
});

it.each([
  ['an unclosed quote', part('name="file"; filename="b.csv')],
  ['a space in a name without quotes', part('name=file; filename=my cook.csv')],
  ['another disposition', FILE.replace('form-data', 'attachment')],
  ['no disposition', '--b\r\nContent-Type: text/csv\r\n\r\nx\r\n'],
  ['spaces after its boundary', FILE.replace('--b', '--b  ')],
])('refuses a form that has, beside good files, a part with %s', async (_, bad) => {
  for (const body of [bad + FILE + END, FILE + bad + END])
    for (const chunkBytes of [1, 3, 65_536])
      await expect(save(body, { chunkBytes })).rejects.toThrow('headers cannot be read');
});

it('takes a form with a quoted boundary, a preamble and an empty field, byte by byte', async () => {
  const body = `preamble\r\n${part('name=comment', '')}${FILE}${END}`;
  expect(await save(body, { type: 'Multipart/Form-Data; Boundary="b"', chunkBytes: 1 })).toEqual([['a.csv', 'x']]);
});

it.each([1, 1e6])('fails with the cause when a file of %i bytes cannot be written', async (size) => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, '0'));
  const body = part('name=file; filename=a.csv', 'x'.repeat(size)) + END;
  await expect(save(body, { folder })).rejects.toMatchObject({ code: 'EISDIR' });
});
