import { execFile } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { ROOT, serveProgram } from '../support/program.ts';

const npm = async (cwd, ...args) => (await promisify(execFile)('npm', args, { cwd })).stdout;

test('the packed program, installed in an empty folder, serves the demo and its panel', async () => {
  const folder = temporaryFolder();
  const [{ filename }] = JSON.parse(
    await npm(ROOT, 'pack', '--json', '--ignore-scripts', '--pack-destination', folder),
  );
  writeFileSync(join(folder, 'package.json'), '{}');
  await npm(
    folder,
    'install',
    '--ignore-scripts',
    '--omit=optional',
    '--no-audit',
    '--prefer-offline',
    `./${filename}`,
  );
  // Compiling SQLite once more would add two minutes, and show nothing about our package.
  const binary = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';
  cpSync(join(ROOT, binary), join(folder, binary));

  const rest = restClient((await serveProgram(['--demo'], {}, join(folder, 'node_modules/.bin/pitwatch'))).url);
  const script = /src="([^"]+)"/.exec((await rest.get('/')).text)[1];
  expect((await rest.get(`/${script}`)).headers.get('content-type')).toMatch(/javascript/);
  expect((await rest.get('/health')).json.devices_connected).toBeGreaterThanOrEqual(3);
});
