import { readdirSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { createOriginal } from '../store/support.ts';
import { restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { runProgram, serveProgram } from '../support/program.ts';
import { lines, probe, readPaths, writeFiles } from './support.ts';

const RIBS = lines(
  'Time,Smoker,Ribs',
  '2024-04-13 10:00,230,41',
  '2024-04-13 11:00,239,140',
  '2024-04-13 12:00,239,149',
);
const OPEN = lines('Time,Ribs', '2024-04-13 10:00,60');
const SUMMARY = {
  name: 'ribs',
  startedAt: '2024-04-13T15:00:00.000000+00:00',
  durationSeconds: 7200,
  probes: [probe('Smoker', 3, 110, 115), probe('Ribs', 3, 5, 65)],
};

function setUp(files) {
  const paths = writeFiles(files);
  const folder = dirname(paths[0]);
  const env = { PITWATCH_DB_PATH: join(folder, 'pitwatch.db'), TZ: 'America/Chicago' };
  return { paths, folder, env, run: (...args) => runProgram(args, { env }) };
}

it('previews without touching a database, and says what it inferred', async () => {
  const { paths, folder, run } = setUp({ 'ribs.csv': RIBS });
  const { stdout, stderr } = await run('import', ...paths, '--dry-run', '--json');
  expect(JSON.parse(stdout)).toEqual({ cooks: [SUMMARY] });
  expect(stderr).toMatch(/^Note: ribs.csv: .* read as °F/);
  expect(readdirSync(folder)).toEqual(['ribs.csv']);
});

it("speaks the user's language, but not in JSON", async () => {
  const { paths, env } = setUp({
    'ribs.csv': lines('Time,Temperature (C)', '2024-04-13 10:00,60.25', 'noon,61'),
    'open.csv': OPEN,
  });
  const run = (...args) => runProgram(['import', '--dry-run', ...args], { env: { ...env, LC_ALL: 'de_DE.UTF-8' } });
  expect(await run(paths[0])).toMatchObject({
    stdout: lines(
      'Würde importiert: ribs, ab 2024-04-13 10:00, 0 Std. 0 Min.',
      '  Fühler 1: 1 Messwert, 60,25 bis 60,25 °C',
    ),
    stderr: lines('Hinweis: ribs.csv: 1 Zeile wurde übersprungen (Zeile 3: „noon“ ist keine Zeit)'),
  });
  expect(JSON.parse((await run(paths[0], '--json')).stdout).cooks[0].probes).toEqual([
    probe('Probe 1', 1, 60.25, 60.25),
  ]);
  expect((await run(paths[1])).stderr).toContain('Sind es °C oder °F? Gib es mit --unit C oder --unit F an');
});

it("names another program's database once, and not by its temporary copy", async () => {
  const path = join(temporaryFolder(), 'recipes.db');
  new Sqlite(path).exec('CREATE TABLE recipes (name)').close();
  await expect(readPaths([path])).rejects.toThrow(/^recipes\.db is the database of some other program/);
});

it('imports beside a running server, whose own reader then knows the cook', async () => {
  const { paths, env, run } = setUp({ 'ribs.csv': RIBS });
  const rest = restClient((await serveProgram([], env)).url);
  const { cooks } = JSON.parse((await run('import', ...paths, '--json')).stdout);
  expect(cooks).toEqual([{ id: expect.stringMatching(/^[0-9a-f]{32}$/), ...SUMMARY }]);
  expect((await run('import', ...paths)).stdout).toMatch(/^Already there: ribs, from 2024-04-13 10:00, 2 h 0 min/);
  expect((await rest.post('/api/v1/import', RIBS)).json.cooks).toMatchObject([{ id: cooks[0].id, duplicate: true }]);
  expect((await rest.get('/api/v1/cooks')).json).toMatchObject({ total: 1, cooks: [{ name: 'ribs' }] });
  expect((await readPaths([env.PITWATCH_DB_PATH, `${env.PITWATCH_DB_PATH}-wal`]))[0]).toMatchObject({
    format: 'pitwatch-database',
    probes: SUMMARY.probes,
  });
});

it('answers a mistake with one line, and stores nothing', async () => {
  const { paths, folder, run } = setUp({ 'ribs.csv': RIBS, 'open.csv': OPEN, 'huge.csv': '' });
  const [ribs, open, huge] = paths;
  truncateSync(huge, 100_000_001);
  const mistakes = [
    [[open], /open.csv: .*°C or °F\? Say which with --unit/],
    [[huge], /huge.csv is too large: the limit is 100 MB/],
    [[`${open}.gone`], /there is no such file/],
    [['--unit', 'K'], /--unit must be C or F/],
  ];
  for (const [args, message] of mistakes) {
    const { code, stdout, stderr } = await run('import', ribs, ...args);
    expect({ code, stdout, stderr }).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^pitwatch: .*\n$/),
    });
    expect(stderr).toMatch(message);
  }
  expect(readdirSync(folder)).not.toContain('pitwatch.db');
});

it('merges a database that the original server still has open, and leaves it as it is', async () => {
  const source = temporaryFolder();
  const { db, insert } = createOriginal(join(source, 'igrill.db'));
  const at = '2026-03-01T18:00:00+00:00';
  insert('sessions', { id: 'abc', started_at: at, ended_at: '2026-03-01T19:00:00+00:00', name: 'Butt' });
  insert('probe_readings', {
    session_id: 'abc',
    address: 'AA',
    recorded_at: at,
    seq: 1,
    probe_index: 2,
    temperature: 71,
  });
  const before = readdirSync(source);
  const { stdout } = await setUp({ none: '' }).run('import', join(source, 'igrill.db'), '--json');
  expect(JSON.parse(stdout).cooks).toMatchObject([
    { id: 'abc', name: 'Butt', durationSeconds: 3600, probes: [probe('Probe 2', 1, 71, 71)] },
  ]);
  expect(readdirSync(source)).toEqual(before);
  db.close();
});

it('replays what it imports, with the target on the food and not on the pit', async () => {
  const { paths, run } = setUp({ 'ribs.csv': RIBS.replace('Smoker', 'Left') });
  const { alerts } = JSON.parse((await run('replay', ...paths, '--target', '64')).stdout);
  expect(alerts.filter(({ type }) => type === 'target_reached')).toEqual([{ type: 'target_reached', seconds: 7200 }]);
});
