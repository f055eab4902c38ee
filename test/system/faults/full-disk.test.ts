import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/store/open.ts';
import { expectAllStored, simulating } from '../../faults/support.ts';
import { StandInCore } from '../../home-assistant/support/core.ts';
import { format1File } from '../../store/format-1/support.ts';
import { createOriginal } from '../../store/support.ts';
import { restClient } from '../../support/client.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { capturedLogs } from '../../support/logs.ts';
import { runProgram, serveProgram } from '../../support/program.ts';

const DISK_BYTES = 8 * 1024 * 1024;

function asRoot(...command) {
  const [program, ...args] = process.getuid() === 0 ? command : ['sudo', '-n', ...command];
  execFileSync(program, args);
}

/** A file system of its own, which really runs out of room. */
function smallDisk() {
  const folder = temporaryFolder();
  asRoot('mount', '-t', 'tmpfs', '-o', `size=${DISK_BYTES}`, 'tmpfs', folder);
  onTestFinished(() => asRoot('umount', '--lazy', folder));
  const ballast = join(folder, 'ballast');
  return {
    folder,
    dbPath: join(folder, 'pitwatch.db'),
    fill: () => expect(() => writeFileSync(ballast, Buffer.alloc(DISK_BYTES + 1))).toThrow(/ENOSPC/),
    free: () => rmSync(ballast),
    freeBytes: (bytes) => truncateSync(ballast, statSync(ballast).size - bytes),
  };
}

async function homeAssistant() {
  const core = await new StandInCore().start();
  onTestFinished(() => core.stop());
  const pushed = (part) =>
    expect.poll(() => core.pushes, { timeout: 60_000 }).toContainEqual(expect.objectContaining(part));
  return { pushed, env: { PITWATCH_HA_URL: core.url, PITWATCH_HA_TOKEN: core.token } };
}

const storageIs =
  (code) =>
  ({ payload }) =>
    payload.health?.storage.code === code;

/** From a full disk to one with room. Gives the alarm that was raised meanwhile. */
async function carryOn(run, disk, { pushed }, { waitsForRetry = false } = {}) {
  await run.client.until(storageIs('disk_full'));
  await pushed({ title: 'Pitwatch cannot store the cook' });
  expect(run.output()).toContain('The disk is full');

  // More than are written in one go.
  await run.moreReadings(520);
  const raised = run.next(({ type }) => type === 'target_exceeded');
  expect((await run.setPitRange(30, 40)).status).toBe(200);
  const { alert } = (await raised).payload;
  await pushed({ data: expect.objectContaining({ tag: `pitwatch-${alert.id}` }) });
  expect((await run.rest.get('/api/v1/state')).json.health.storage.code).toBe('disk_full');

  const recovered = run.next(storageIs('ok'));
  disk.free();
  // A command that writes spares the ten seconds until the next try.
  if (!waitsForRetry) await run.rest.post(`/api/v1/cooks/${alert.cookId}/events`, { kind: 'note', text: 'Freed' });
  await recovered;
  return alert;
}

async function expectNothingLost(run, disk, alert) {
  await run.kill();
  const rest = restClient((await serveProgram([], { PITWATCH_DB_PATH: disk.dbPath })).url);
  const { cook } = (await rest.get('/api/v1/cook')).json;
  expect(cook).toMatchObject({ id: alert.cookId, targets: [{ high: 40 }] });
  expect(cook.alerts.map(({ id }) => id)).toContain(alert.id);
  await expectAllStored(rest, cook.id, run.readings());
}

test('when the disk fills, readings and alarms go on, the phone is told, and nothing is lost', async () => {
  const [disk, home] = [smallDisk(), await homeAssistant()];
  const run = await simulating(disk.dbPath, home);
  await run.rest.post('/api/v1/cook');
  await run.moreReadings(20);
  disk.fill();
  await expectNothingLost(run, disk, await carryOn(run, disk, home, { waitsForRetry: true }));
});

test.each(['SIGTERM', 'SIGKILL'] as const)('a start on a full disk after %s resumes the cook', async (signal) => {
  const [disk, home] = [smallDisk(), await homeAssistant()];
  const before = await simulating(disk.dbPath);
  await before.rest.post('/api/v1/cook');
  await before.moreReadings(20);
  await before.kill(signal);
  disk.fill();

  const run = await simulating(disk.dbPath, home);
  const alert = await carryOn(run, disk, home);
  // As a backup does.
  const reader = new Sqlite(disk.dbPath, { readonly: true });
  expect(reader.prepare('SELECT id FROM cooks').pluck().all()).toEqual([alert.cookId]);
  reader.close();
  await expectNothingLost(run, disk, alert);
});

test.each([
  ['a first start', () => {}],
  ['an upgrade', (dbPath) => format1File('done-unanswered', dbPath)],
  ['a conversion', (dbPath) => createOriginal(dbPath).db.close()],
])('%s on a full disk says so in one line, changes nothing, and works once there is room', async (_name, create) => {
  const disk = smallDisk();
  create(disk.dbPath);
  disk.fill();
  const contents = () =>
    readdirSync(disk.folder)
      .map((name) => [name, readFileSync(join(disk.folder, name)).toString('base64')])
      .filter(([name, bytes]) => name !== 'ballast' && !name.endsWith('-shm') && bytes !== '');
  const before = contents();
  const env = { PITWATCH_DB_PATH: disk.dbPath, PITWATCH_PORT: '0', PITWATCH_RADIO: 'none' };

  const { code, stderr } = await runProgram([], { env });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^[^\n]*the disk is full[^\n]*\n$/) });
  expect(contents()).toEqual(before);

  disk.free();
  const rest = restClient((await serveProgram([], env)).url);
  expect((await rest.get('/api/v1/health')).json.storage.code).toBe('ok');
});

test('an upgrade that runs out of room at any point leaves no copies behind, and works once there is enough', async () => {
  const disk = smallDisk();
  const before = readFileSync(format1File('done-unanswered', disk.dbPath));
  const env = { PITWATCH_DB_PATH: disk.dbPath, PITWATCH_PORT: '0', PITWATCH_RADIO: 'none' };
  disk.fill();
  let failures = 0;
  for (; ; failures++) {
    disk.freeBytes(8192);
    try {
      openDatabase(disk.dbPath, capturedLogs().main).close();
      break;
    } catch (error) {
      expect(error.message).toContain('the disk is full');
      expect(readFileSync(disk.dbPath).equals(before)).toBe(true);
      expect(readdirSync(disk.folder).filter((name) => name.includes('.format-'))).toEqual([]);
    }
  }
  // More room than the copy takes was still too little, so the migration itself has failed too.
  expect(failures * 8192).toBeGreaterThan(before.length);

  disk.free();
  const { cook } = (await restClient((await serveProgram([], env)).url).get('/api/v1/cook')).json;
  expect(cook.foods).toMatchObject([{ name: 'Brisket', phase: 'done' }]);
  expect(readFileSync(`${disk.dbPath}.format-1`).equals(before)).toBe(true);
});
