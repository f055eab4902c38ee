import { describe, expect, it } from 'vitest';
import { tempoDisc } from '../../src/devices/tempo-disc/index.ts';
import { TEMPO_DISC } from '../../src/devices/tempo-disc/protocol.ts';
import { TempoDiscEmulator } from '../../src/emulators/tempo-disc.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { ADDRESS, rigWith } from '../support/fleet-rig.ts';
import { valuesOf } from './frames.ts';

const advertised = (...frames) => valuesOf(...frames.map((manufacturerData) => ({ manufacturerData })));
const replied = (...values) => valuesOf(...values.map((value) => ({ characteristic: TEMPO_DISC.replies, value })));
const refusal = (code, field) => expect.objectContaining({ code, field });

describe('Tempo Disc frames', () => {
  const V23 = '3301 17 45 0258 0003 ffce 0320 ffb0 65 02';
  /** The values 1 to 10, group 7 and a date past 2^31. */
  const BODY = '000a 0014 001e 0028 0032 003c 0046 0050 005a 0064 07 b32f26e6';

  it('reads a frost, a flat cell and a display in °F', () => {
    expect(advertised(V23)).toMatchObject({
      ...{ temperature: -5, humidity: 80, dewPoint: -8, battery: 69, batteryLow: true },
      ...{ logInterval: 600, logCount: 3, displayUnit: 'F', breachCount: 2 },
    });
  });

  it.each([
    ['appended', [V23 + BODY]],
    ['alone, later', [V23, `3301${BODY}`]],
    ['as a second entry', [[V23, `3301${BODY}`]]],
  ])('reads the scan response of version 23 %s', (_, frames) => {
    expect(advertised(...frames)).toMatchObject({
      ...{ highestTemperature: 1, highestHumidity: 2, lowestTemperature: 3, lowestHumidity: 4 },
      ...{ dayHighTemperature: 5, dayLowHumidity: 8, dayMeanTemperature: 9, dayMeanHumidity: 10 },
      ...{ groupId: 7, referenceDate: '2030-06-21T18:14' },
    });
  });

  it('reads the scan responses of versions 22 and 27', () => {
    const v22 = advertised(`${V23.replace(' 17 ', ' 16 ')} ${BODY.slice(0, 49)} 006e 0078 0082`);
    expect(v22).toMatchObject({
      dayHighDewPoint: 7,
      dayLowTemperature: 8,
      dayMeanTemperature: 11,
      dayMeanDewPoint: 13,
    });
    const v27 = advertised(`3301 1b 64 0258 0003 00c8 0320 2710 01 00 ${BODY}`);
    expect(v27).toMatchObject({ pressure: 1000, dayHighPressure: 1, dayLowPressure: 3, dayHighTemperature: 5 });
    expect(v27).not.toHaveProperty('dewPoint');
  });

  it('takes no reading from a scan response that begins like a version, nor from another product', () => {
    expect(advertised(V23, `3301 17${BODY.slice(2)}`)).not.toHaveProperty('temperature');
    expect([advertised(`3301${BODY}`), advertised(V23.replace(' 17 ', ' 20 '))]).toEqual([{}, {}]);
  });

  it('ends a log only at the first byte of a word', () => {
    const header = '0002 0002 0002 0002 01 00 0000 0000 3a';
    expect(replied(header, '012e 012c 2e00 0117')).toEqual({ logTemperatures: [30.2, 30], logEnd: true });
    expect(replied(header, '012e 2c2c', '01f4 2c2c')).toEqual({ logHumidities: [50], logEnd: false });
  });
});

async function disc({ model, ...state } = {}) {
  const rig = rigWith(TempoDiscEmulator, { probes: [4], humidity: 80 }, { model });
  Object.assign(rig.device, state);
  await rig.pass(1);
  const run = (id, values = {}, confirmed = true) =>
    rig.finish(rig.fleet.runCommand(ADDRESS, { id, values, confirmed }));
  return { ...rig, run };
}

describe('a Tempo Disc command', () => {
  const SENT = [
    ['showSettings', {}, '*info'],
    ['showStatistics', {}, '*tell'],
    ['showBattery', {}, '*batt'],
    ['showAlarms', {}, '*alrmi'],
    ['showLog', { series: 'humidity' }, '*loggerh'],
    ['blink', {}, '*blink'],
    ['streamReadings', { seconds: 3 }, '*bur'],
    ['setName', { name: 'Fridge' }, '*namFridge'],
    ['setUnit', { unit: 'F' }, '*unitsf'],
    ['setLogInterval', { seconds: 60 }, '*lint60'],
    ['setSampleInterval', { seconds: 43200 }, '*sint43200'],
    ['setReferenceDate', { date: '2030-06-21 18:05' }, '*d3006211805'],
    ['setTransmitPower', { power: 'medium' }, '*txp1'],
    ['setAdvertisingInterval', { milliseconds: 600 }, '*sadv600'],
    ['setAdvertisingTimeout', { seconds: 300 }, '*ato300'],
    ['setAlarm', { alarm: 2, quantity: 'dewPoint', when: 'below', limit: -3 }, '*alrm2d<-3'],
    ['calibrateTemperature', { offset: -2 }, '*ct-2'],
    ['calibrateHumidity', { offset: 4 }, '*ch4'],
    ['setGroup', { group: 255 }, '*id255'],
    ['toggleButtonLock', {}, '*bd'],
    ['startFlightMode', {}, '*airon'],
    ['endFlightMode', {}, '*airoff'],
    ['clearAlarms', {}, '*alrmclr'],
    ['clearLog', {}, '*clr'],
    ['factoryReset', {}, '*rboot'],
  ];

  it('is in the table below, unless it concerns the log or the lock', () => {
    expect(tempoDisc.commands.map(({ id }) => id)).toEqual([
      'downloadLog',
      ...SENT.map(([id]) => id),
      'lock',
      'unlock',
    ]);
  });

  it.each(SENT)('%s with %o sends %s once, and the readings go on', async (id, values, text) => {
    const { run, device, pass, readings, view } = await disc({ log: [[4, 80, 1]] });
    expect((await run(id, values)).lines.length).toBeGreaterThan(0);
    expect(device.commands).toEqual([text]);
    await pass(200);
    expect([view().runningCommand, readings.every(({ live }) => live)]).toEqual([null, true]);
  });

  it.each([
    ['setLogInterval', { seconds: 59 }, 'seconds'],
    ['setLogInterval', { seconds: '600' }, 'seconds'],
    ['setSampleInterval', { seconds: 2.5 }, 'seconds'],
    ['setSampleInterval', {}, 'seconds'],
    ['setName', { name: 'Nine long' }, 'name'],
    ['setName', { name: 'a\n*dfu' }, 'name'],
    ['setUnit', { unit: 'K' }, 'unit'],
    ['setReferenceDate', { date: '2030-02-30 10:00' }, 'date'],
    ['setAlarm', { alarm: 1, quantity: 'humidity', when: 'above', limit: 101 }, 'limit'],
    ['downloadLog', { series: 'pressure' }, 'series'],
    ['lock', { password: '12345' }, 'password'],
    ['blink', { colour: 'red' }, 'colour'],
  ])('%s with %o is refused before anything is sent', async (id, values, field) => {
    const { run, device } = await disc();
    await expect(run(id, values)).rejects.toEqual(refusal('invalid_payload', `values.${field}`));
    expect(device.commands).toEqual([]);
  });

  it('asks first if it erases, resets or cuts the disc off', async () => {
    const { run, device } = await disc();
    for (const id of ['setLogInterval', 'clearLog', 'clearAlarms', 'factoryReset', 'startFlightMode']) {
      const [, values] = SENT.find(([each]) => each === id);
      await expect(run(id, values, false)).rejects.toEqual(refusal('invalid_payload', 'confirmed'));
    }
    expect(device.commands).toEqual([]);
  });

  it('is refused if it is unknown, or while another runs', async () => {
    const { run, fleet, finish } = await disc();
    await expect(run('dfu')).rejects.toEqual(refusal('not_found'));
    const first = fleet.runCommand(ADDRESS, { id: 'streamReadings', values: { seconds: 5 } });
    await expect(run('blink')).rejects.toThrow('busy with "Take readings twice a second"');
    expect((await finish(first)).lines).toContain('T: 4.0');
  });

  it('tries three times to connect', async () => {
    const { run, device, radio } = await disc();
    let refusals = 2;
    const accept = device.accept.bind(device);
    device.accept = (central) => {
      if (refusals-- > 0) throw new RadioError('failed', 'refused');
      return accept(central);
    };
    expect(await run('blink')).toEqual({ lines: ['Ok'] });
    radio.remove(ADDRESS);
    await expect(run('blink')).rejects.toThrow('Flash the light: the device is not in range');
  });
});

describe("a Tempo Disc's lock", () => {
  it('is set and removed, and never toggled the wrong way', async () => {
    const { run, device } = await disc();
    await expect(run('unlock', { password: '1234' })).rejects.toThrow('not locked');
    await run('lock', { password: '1234' });
    await expect(run('lock', { password: '1234' })).rejects.toThrow('locked already');
    expect(device.password).toBe('1234');
    await run('unlock', { password: '1234' });
    expect(device.password).toBeNull();
  });

  it.each([[{}], [{ password: '0000' }]])('stops a command with %o and names the password', async (values) => {
    const { run, device } = await disc({ password: '1234' });
    await expect(run('blink', values)).rejects.toEqual(refusal('device_failed', 'values.password'));
    expect(device.commands).toEqual([]);
  });

  it('is opened for one command and closed again', async () => {
    const { run, device } = await disc({ password: '1234', log: [[4, 80, 1]] });
    await run('setName', { name: 'Cellar', password: '1234' });
    expect((await run('downloadLog', { password: '1234' })).log.complete).toBe(true);
    expect(device).toMatchObject({ name: 'Cellar', password: '1234' });
  });

  it('is not set by a password given to an open disc', async () => {
    const { run, device } = await disc();
    await run('blink', { password: '1234' });
    expect(device.commands).toEqual(['*blink']);
  });
});

describe("a Tempo Disc's log", () => {
  const records = (count) =>
    Array.from({ length: count }, (_, n) => [(n - 50) / 10, (n % 900) / 10, (9900 + (n % 400)) / 10]);
  const column = (log, position) => log.map((record) => record[position]);

  it.each([
    ['tempo_disc_13', 17, ['temperature']],
    ['tempo_disc_22', 0, ['temperature', 'humidity', 'dewPoint']],
    ['tempo_disc_23', 10, ['temperature', 'humidity', 'dewPoint']],
    ['tempo_disc_27', 6000, ['temperature', 'humidity', 'pressure']],
  ])('comes whole from a %s with %i records, and shows its progress', async (model, count, names) => {
    const { run, fleet, clock, device } = await disc({ model, log: records(count), logInterval: 600 });
    const progress = [];
    fleet.changes.listen(({ runningCommand }) => progress.push(runningCommand));
    const lastAt = clock.now();
    const series = names.map((name, position) => ({ name, values: column(device.log, position) }));
    expect((await run('downloadLog')).log).toEqual({ complete: true, intervalMs: 600_000, lastAt, series });
    const total = count * names.length;
    expect(progress.slice(-2)).toEqual([{ id: 'downloadLog', done: total, total }, null]);
  });

  it('comes one series at a time', async () => {
    const { run, device } = await disc({ log: records(25) });
    const { log } = await run('downloadLog', { series: 'humidity' });
    expect(log).toMatchObject({ complete: true, series: [{ name: 'humidity', values: column(device.log, 1) }] });
    expect(device.commands).toEqual(['*lognhumi0', '*qq']);
  });

  it.each(['disconnect', 'silence'])('says that it broke off by %s, and keeps what came at its time', async (kind) => {
    const { run, device, clock } = await disc({ log: records(100), fault: { kind, atPacket: 4 } });
    const lastAt = clock.now() - 70 * 3600_000;
    const { log } = await run('downloadLog');
    expect(log).toMatchObject({ complete: false, lastAt });
    expect(log.series.map(({ values }) => values)).toEqual([column(device.log, 0).slice(0, 30), [], []]);
  });

  it('is not called complete when a packet went missing', async () => {
    const { run } = await disc({ log: records(100), fault: { kind: 'lost', atPacket: 4 } });
    expect((await run('downloadLog')).log.complete).toBe(false);
  });
});
