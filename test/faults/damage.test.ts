import {
  closeSync,
  copyFileSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { withTargets } from '../../src/cook/model/target-commands.ts';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { checkDatabase } from '../../src/store/check.ts';
import { readAlarmData } from '../../src/store/rescue.ts';
import { StandInCore } from '../home-assistant/support/core.ts';
import { house, PROBE_1 } from '../home-assistant/support/house.ts';
import { format1File, query } from '../store/format-1/support.ts';
import { openStore, sample, samplesOf } from '../store/support.ts';
import { restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { serveProgram } from '../support/program.ts';
import { dice } from './simulation/dice.ts';
import { expectAllStored, simulating } from './support.ts';

const PAGE_BYTES = 1024;

/** Ruins the middle page of a table, also under a program that has the file open. */
function ruinPageOf(dbPath, table, meanwhile = () => {}) {
  const db = new Sqlite(dbPath);
  // A copy of the page in the program's cache, or in the log, would hide the damage.
  db.exec('INSERT INTO push_tokens VALUES (hex(randomblob(8)), NULL, 0)');
  expect(db.pragma('wal_checkpoint(TRUNCATE)')).toMatchObject([{ busy: 0 }]);
  const pages = db.prepare("SELECT pageno FROM dbstat WHERE name = ? AND pagetype = 'leaf'").pluck().all(table);
  db.close();
  meanwhile();
  const file = openSync(dbPath, 'r+');
  writeSync(file, Buffer.alloc(PAGE_BYTES, 0xff), 0, PAGE_BYTES, (pages[pages.length >> 1] - 1) * PAGE_BYTES);
  closeSync(file);
}

function storedCooks(dbPath = join(temporaryFolder(), 'pitwatch.db')) {
  const store = openStore(dbPath);
  const member = { address: 'A', name: null, model: null, probeNames: {}, joinedAt: 0, leftAt: null };
  const targets = [{ ...TARGET_DEFAULTS, address: 'A', probeIndex: 1, value: 93 }];
  const [ended, running] = [newCook(0, { endedAt: 1 }), withTargets(newCook(2, { members: [member] }), targets)];
  store.commit(() => {
    for (const cook of [ended, running]) {
      store.cooks.save(cook);
      for (let at = 0; at < 1000; at++) store.samples.append(cook.id, 'A', sample(at, [at % 90]));
    }
    store.samples.pack(ended.id);
  });
  store.close();
  return { dbPath, ended, running };
}

/** Opens a copy with one page ruined, for every page. `expectWhole` gets the running cooks, unless the alarm is raised. */
function ruinEachPage(source, expectWhole) {
  const whole = readFileSync(source);
  const codes = new Set();
  for (let page = 0; page < whole.length / PAGE_BYTES; page++) {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const filling = dice(page).pick([0, 0xff, 'smoke']);
    const damaged = Buffer.from(whole).fill(filling, page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
    writeFileSync(dbPath, damaged);
    const store = openStore(dbPath);
    const { code } = store.health.current;
    codes.add(code);
    if (code !== 'database_replaced') expectWhole(store.cooks.unended(), `page ${page + 1}`);
    if (code !== 'ok') expect(readFileSync(`${dbPath}.damaged`).equals(damaged)).toBe(true);
    store.close();
  }
  expect([...codes]).toEqual(expect.arrayContaining(['database_replaced', 'database_rescued']));
}

describe('at a start', () => {
  test('the built program sets the file aside untouched, and the cook goes on to its alarm', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const before = await simulating(dbPath);
    const { cook } = (await before.setPitRange(30, 200)).json;
    await before.moreReadings(200);
    await before.rest.post('/api/v1/simulate/stop');
    await before.setPitRange(30, 101);
    await before.kill('SIGTERM');
    ruinPageOf(dbPath, 'blocks');
    const damaged = readFileSync(dbPath);

    const after = await simulating(dbPath);
    const { payload } = await after.client.until(({ type }) => type === 'target_exceeded');
    expect(payload).toMatchObject({ sessionId: cook.id, target: { range_high: 101 } });
    expect((await after.rest.get('/api/v1/health')).json.storage.code).toBe('database_rescued');
    expect(readFileSync(`${dbPath}.damaged`).equals(damaged)).toBe(true);
  });

  test('the built program rings the phone when it cannot tell whether a cook was running', async () => {
    const core = await new StandInCore().start();
    onTestFinished(() => core.stop());
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    writeFileSync(dbPath, 'smoke'.repeat(1000));
    // The news outlasts a restart that came before it could be sent.
    await (await serveProgram([], { PITWATCH_DB_PATH: dbPath })).kill();
    const env = { PITWATCH_DB_PATH: dbPath, PITWATCH_HA_URL: core.url, PITWATCH_HA_TOKEN: core.token };
    const { url } = await serveProgram([], env);

    await expect.poll(() => core.pushes.length, { timeout: 30_000 }).toBe(2);
    expect(core.pushes[0]).toMatchObject({ title: 'Pitwatch is not watching your cook', data: { importance: 'high' } });
    expect((await restClient(url).get('/api/v1/health')).json.storage.code).toBe('database_replaced');
    expect(readFileSync(`${dbPath}.damaged`, 'utf8')).toBe('smoke'.repeat(1000));
  });

  test('that alarm repeats until it is acknowledged', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const home = await house({ broker: false, notify: ['mobile_app_iphone'], settings: { dbPath } });
    home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 93 });
    await home.restart(() => ruinPageOf(dbPath, 'foods'));
    const alarms = () => home.core.pushes.filter(({ title }) => title === 'Pitwatch is not watching your cook');
    await home.until(() => expect(alarms()).toHaveLength(1));
    await home.pass(5 * MINUTE + 10 * SECOND);
    expect(alarms()).toHaveLength(2);

    home.core.press(alarms()[0], 'Acknowledge');
    await home.pass(6 * MINUTE);
    expect(alarms()).toHaveLength(2);
    expect(home.operations.system.health().storage.code).toBe('ok');
  });

  test('a "done" that nobody answered rings again when the alerts are lost, although the food has cooled', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const scene = { probes: [94] };
    const home = await house({ broker: false, notify: ['mobile_app_iphone'], scene, settings: { dbPath } });
    home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 93, label: 'Brisket' });
    const alarms = () => home.core.pushes.filter(({ title }) => title === 'Brisket: done');
    await home.until(() => expect(alarms()).toHaveLength(1));
    await home.heat(92);
    await home.restart(() => ruinPageOf(dbPath, 'alerts'));
    await home.pass(MINUTE);
    expect(home.operations.system.health().storage.code).toBe('database_rescued');
    expect(alarms()).toHaveLength(2);
  });

  test('only the readings near the damage are lost, and a gap shows where', () => {
    const { dbPath, ended, running } = storedCooks();
    ruinPageOf(dbPath, 'blocks');
    const store = openStore(dbPath);
    expect(store.cooks.unended()).toEqual([running]);
    expect(samplesOf(store, ended.id)).toHaveLength(1000);
    const times = samplesOf(store, running.id).map(({ at }) => at);
    const [{ from, to }] = store.gaps.of(running.id);
    expect(to - from).toBeLessThan(100);
    expect(times).toEqual([...Array(1000).keys()].filter((at) => at <= from || at >= to));
  });

  test('a cell that is no longer JSON is damage too, and does not stop every start', () => {
    const { dbPath, running } = storedCooks();
    new Sqlite(dbPath).exec(`INSERT INTO documents VALUES ('preferences', '{"uni'), ('kept', '1')`).close();
    const store = openStore(dbPath);
    expect(store.health.current.code).toBe('database_rescued');
    expect([store.document('preferences').get(), store.document('kept').get()]).toEqual([undefined, 1]);
    expect(store.cooks.unended()).toEqual([running]);
  });

  test('a crash between setting the file aside and taking the new one loses nothing', () => {
    const { dbPath, running } = storedCooks();
    renameSync(dbPath, `${dbPath}.rescued`);
    expect(openStore(dbPath).cooks.unended()).toEqual([running]);
  });

  test('whichever page is ruined, the cook is either whole or the alarm is raised', () => {
    const { dbPath: source, running } = storedCooks();
    ruinEachPage(source, (cooks, page) => expect(cooks, page).toEqual([running]));
  });
});

describe('in a file of format 1', () => {
  test('whichever page is ruined, the cook is either upgraded whole or the alarm is raised', () => {
    ruinEachPage(format1File('nearly-done'), (cooks, page) =>
      expect(cooks.map(targetsOf), page).toMatchObject([[{ value: 93 }, { low: 100 }]]),
    );
  });

  test('a cell of an ended cook that is no longer JSON costs only its own table, and the check knows of it', () => {
    const dbPath = format1File('ended');
    const [{ readings }] = query(dbPath, 'SELECT sum(samples) AS readings FROM blocks');
    new Sqlite(dbPath).exec(`UPDATE marks SET probe = '{"add'`).close();
    expect(checkDatabase(dbPath).code).toBe('database_damaged');
    const store = openStore(dbPath);
    const [cook] = store.cooks.list({ limit: 9, offset: 0 });
    expect(store.health.current.code).toBe('database_rescued');
    expect(cook).toMatchObject({ foods: [{ name: 'Brisket', phase: 'finished' }], pits: [{ name: 'Pit' }] });
    expect(samplesOf(store, cook.id)).toHaveLength(readings);
  });
});

test.each([1, 2])('whichever column of format %i is garbled, all that a rescue keeps can be read', (format) => {
  const source = join(temporaryFolder(), 'source.db');
  copyFileSync(join(import.meta.dirname, `../compatibility/format-${format}.db`), source);
  const columns = query(
    source,
    `SELECT tables.name AS tableName, columns.name FROM sqlite_schema tables, pragma_table_info(tables.name) columns
     WHERE tables.type = 'table' AND columns.type = 'TEXT' AND NOT columns.pk AND columns.name NOT IN ('cook_id', 'address')`,
  );
  expect(columns.length).toBeGreaterThan(30);
  for (const { tableName, name } of columns) {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    copyFileSync(source, dbPath);
    new Sqlite(dbPath).exec(`UPDATE ${tableName} SET "${name}" = '{"cut'`).close();
    const store = openStore(dbPath);
    const readAll = () => {
      readAlarmData(store);
      for (const { id } of store.cooks.list({ limit: 9, offset: 0 }))
        [store.alerts, store.marks].map((parts) => parts.of(id));
    };
    expect(readAll, `${tableName}.${name}`).not.toThrow();
    store.close();
  }
});

describe('while running', () => {
  test('the built program goes on in a new file, and stores every reading from then on', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const run = await simulating(dbPath);
    const { cook } = (await run.setPitRange(30, 300)).json;
    await run.moreReadings(50);
    // A reading that came just before the damage would put the page back in the cache.
    await run.rest.post('/api/v1/simulate/stop');
    const told = run.next(({ payload }) => payload.health?.storage.code === 'database_rescued');
    ruinPageOf(dbPath, 'tracks');
    await run.startSimulator();
    await told;
    const earlier = run.readings().length;
    await run.moreReadings(50);
    await run.kill();
    expect(existsSync(`${dbPath}.damaged`)).toBe(true);

    const rest = restClient((await serveProgram([], { PITWATCH_DB_PATH: dbPath })).url);
    expect((await rest.get('/api/v1/cook')).json.cook).toMatchObject({ id: cook.id, targets: [{ high: 300 }] });
    await expectAllStored(rest, cook.id, run.readings().slice(earlier));
  });

  test.each(['cooks', 'foods', 'alerts', 'devices', 'documents'])(
    'what the table %s held is stored again from memory, and the phone is warned',
    async (table) => {
      const dbPath = join(temporaryFolder(), 'pitwatch.db');
      const home = await house({ broker: false, notify: ['mobile_app_iphone'], settings: { dbPath } });
      const present = ({ cook, alerts, devices, preferences } = home.operations) => ({
        cook: cook.current,
        alerts: alerts.open().flatMap(({ id, cookId }) => (cookId ? id : [])),
        name: devices.find(PROBE_1.address).name,
        unit: preferences.current.unit,
      });
      home.operations.preferences.update({ unit: 'C' });
      home.operations.devices.edit(PROBE_1.address, { customName: 'Smoker' });
      home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 20 });
      await home.pass(20 * SECOND);
      const before = present();
      expect(before.alerts).not.toEqual([]);

      ruinPageOf(dbPath, table);
      await home.pass(70 * SECOND);
      expect(home.core.pushes.map(({ title }) => title)).toContain('The database of Pitwatch was damaged');
      await home.restart();
      expect(present()).toEqual(before);
    },
  );

  test('the check of each minute reads the file, not the pages that it has read before', async () => {
    const { dbPath, running } = storedCooks();
    const clock = new VirtualClock(0);
    const store = openStore(dbPath, clock);
    ruinPageOf(dbPath, 'foods', () => expect(store.cooks.unended()).toEqual([running]));
    await clock.advance(MINUTE);
    expect(store.health.current.code).toBe('database_rescued');
  });

  test('a reading that can no longer be decoded does not keep later ones from being stored', () => {
    const { dbPath, running } = storedCooks();
    new Sqlite(dbPath).exec("UPDATE blocks SET data = x'0080' WHERE position = 500").close();
    const store = openStore(dbPath);
    for (let at = 1000; at < 1100; at++) store.write(() => store.samples.append(running.id, 'A', sample(at, [1])));
    expect(samplesOf(store, running.id).map(({ at }) => at)).toEqual(
      [...Array(1100).keys()].filter((at) => at !== 500),
    );
    expect(store.gaps.of(running.id)).toEqual([{ address: 'A', from: 499, to: 501 }]);
  });
});
