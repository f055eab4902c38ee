import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSocket, restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { runProgram, serveProgram } from '../support/program.ts';

test.each([[[]], [['doctor']], [['decode']], [['replay']]])('%j has --help', async (command) => {
  expect(await runProgram([...command, '--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Usage: pitwatch/),
  });
});

test.each([
  [['--prot', '1'], /unknown option '--prot'.*--port/],
  [['--port', 'eighty'], /--port must be a whole number/],
  [['docter'], /no command "docter"/],
  [['decode', 'frames.jsonl'], /pitwatch decode < frames.jsonl/],
  [['--radio', 'none', '--db-path', '/dev/null/x.db'], /Cannot open the database/],
])('%j gets one clear line and a non-zero exit', async (args, complaint) => {
  const { code, stderr } = await runProgram(args);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^pitwatch: .*\n$/)]);
  expect(stderr).toMatch(complaint);
});

test('a port that is in use is named', async () => {
  const { port } = new URL((await serveProgram()).url);
  const { stderr } = await runProgram(['--port', port, '--radio', 'none', '--db-path', ':memory:']);
  expect(stderr).toMatch(`pitwatch: Port ${port} is in use`);
});

test('the demo serves the panel, with three brands in a cook under way and an earlier cook', async () => {
  const rest = restClient((await serveProgram(['--demo'])).url);
  expect((await rest.get('/')).text).toContain('<title>Pitwatch');
  const { cook, devices } = (await rest.get('/api/v1/state')).json;
  const cooking = devices.filter(({ inCook, live }) => inCook && live);
  expect(new Set(cooking.map(({ vendor }) => vendor)).size).toBeGreaterThanOrEqual(3);
  expect(Date.now() - Date.parse(cook.startedAt)).toBeGreaterThan(3_600_000);
  expect((await rest.get('/api/v1/cooks')).json.total).toBeGreaterThan(1);
});

test('without Bluetooth it stays up and says why', async () => {
  const bus = `unix:path=${join(temporaryFolder(), 'no-bus')}`;
  const { url, output } = await serveProgram(['--radio', 'bluez'], { DBUS_SYSTEM_BUS_ADDRESS: bus });
  const { request, until } = await openSocket(url);
  await request('subscribe_request');
  const { payload } = await until(({ payload }) => payload.health?.bluetooth.state === 'problem');
  expect(payload.health.bluetooth.fix).toBeTruthy();
  await expect.poll(output).toContain(payload.health.bluetooth.message);
});

test('SIGTERM exits 0 with a client connected, and the cook resumes', async () => {
  const env = { PITWATCH_DB_PATH: join(temporaryFolder(), 'pitwatch.db') };
  const first = await serveProgram([], env);
  await openSocket(first.url);
  await restClient(first.url).post('/api/v1/simulate/start');
  const { id } = (await restClient(first.url).post('/api/v1/cook')).json.cook;
  expect(await first.kill('SIGTERM')).toEqual([0, null]);
  expect((await restClient((await serveProgram([], env)).url).get('/health')).json.active_session_id).toBe(id);
});

test('doctor names each part, says how to mend one, and fails if any is broken', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const args = ['doctor', '--radio', 'none', '--db-path', dbPath];
  const fine = await runProgram(args);
  expect(fine).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Bluetooth +off.*Broker +off.*Home Assistant +off.*Database +ok/s),
  });
  writeFileSync(dbPath, 'not a database');
  expect(await runProgram(args)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Database +PROBLEM.*\n +Restore a backup/),
  });
});
