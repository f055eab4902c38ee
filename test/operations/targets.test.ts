import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { IGRILL, SECOND_IGRILL, startTestApp } from '../support/app.ts';
import { cooking, PIT } from './support.ts';

describe('a target', () => {
  test('alerts once, however the reading wavers around it', async () => {
    const { through, count } = await cooking(85, { value: 93 });
    await through(87, 88, 87, 88, 91, 93, 92, 93, 94, 92, 94);
    expect(['target_approaching', 'target_reached', 'target_exceeded'].map(count)).toEqual([1, 1, 1]);
  });

  test('in °F is reached by that figure on a display in °F', async () => {
    const { grill, through, count } = await cooking(72, { value: 165, unit: 'F' });
    grill.emulator.unit = 'F';
    await through(73.4);
    expect(count('target_reached')).toBe(0);
    await through(73.9);
    expect([count('target_reached'), count('target_exceeded')]).toEqual([1, 0]);
  });

  test('is armed again when it is raised, but not when it is lowered', async () => {
    const { through, count, setTarget } = await cooking(59, { value: 60 });
    await through(60);
    await setTarget({ value: 58 });
    await through(61);
    expect(count('target_reached')).toBe(1);
    await setTarget({ value: 63 });
    await through(62, 63);
    expect(count('target_reached')).toBe(2);
  });

  test.each([
    ['rings again for a probe that is moved to a colder spot', [86, 86, 86, 87, 88, 89, 90, 91, 92, 93], 2],
    ['does not ring again after a short dip', [86, 93, 93, 93, 93, 93, 93], 1],
  ])('%s', async (_, afterwards, rings) => {
    const { through, count } = await cooking(92, { value: 93 });
    await through(93, ...afterwards);
    expect(count('target_reached')).toBe(rings);
  });

  test.each([
    ['falls into the pit after it was moved to a colder spot', [86, 86, 86, 87, 88, 89, 90, 120, 120], 1],
    ['is taken out after it was tried in other spots', [80, 90, 20, 20, 20, 20, 20], 0],
    ['is taken out of food that has rested', [92, 91, 90, 89, 88, 87, 20, 20, 20, 20, 20], 0],
  ])('that has rung knows whether to miss a probe that %s', async (_, afterwards, rings) => {
    const { through, count } = await cooking(92, { value: 93 });
    await through(93, ...afterwards);
    expect([count('target_reached'), count('probe_out')]).toEqual([1, rings]);
  });

  test('that is set afresh believes a probe which was taken to be out', async () => {
    const { grill, clock, rest, setTarget, urgent } = await cooking(85, { value: 93 });
    const hold = async (celsius) => {
      await grill.set(celsius, 98);
      await clock.advance(2 * MINUTE);
    };
    await rest.put(`/api/v1/devices/${IGRILL}/probes/2/target`, { low: 90, high: 120 });
    await hold(85);
    await hold(95);
    expect(urgent()).toEqual(['probe_out']);
    await rest.delete(`/api/v1/devices/${IGRILL}/probes/1/target`);
    await setTarget({ value: 93 });
    await hold(95);
    expect(urgent()).toEqual(['target_reached']);
  });

  test('stays done while the food rests', async () => {
    const { through, rest } = await cooking(92, { value: 93 });
    await through(93, 91, 89, 87, 88, 86, 85, 86, 84, 83, 84, 82);
    expect((await rest.get('/api/v1/state')).json.devices[0].probes[0].status).toBe('done');
  });

  test('is refused with both a value and a range, unless its mode says which counts', async () => {
    const { setTarget } = await cooking(50, { value: 93 });
    expect((await setTarget({ value: 93, ...PIT })).json).toMatchObject({ code: 'invalid_payload', field: 'mode' });
    expect((await setTarget({ value: 93, ...PIT, mode: 'fixed' })).status).toBe(200);
  });

  test('belongs to one device: the same probe of another neither fires nor silences it', async () => {
    const app = await cooking(58, { value: 60 });
    const other = await app.addIgrill([79], { address: SECOND_IGRILL });
    await app.rest.put(`/api/v1/devices/${SECOND_IGRILL}/probes/1/target`, { value: 80 });
    await other.set(80);
    await app.through(59, 60);
    const reached = app.raised.filter(({ type }) => type === 'target_reached');
    expect(reached.map(({ address, celsius }) => [address, celsius])).toEqual([
      [SECOND_IGRILL, 80],
      [IGRILL, 60],
    ]);
  });

  test('is not reached by a probe below zero', async () => {
    const { through, raised } = await cooking(2, { value: 60 });
    await through(-5);
    expect(raised).toEqual([]);
  });
});

describe('a target counts from the moment it is set', () => {
  test('for a pit that is in range and drops before the next reading', async () => {
    const { grill, clock, urgent, rest } = await cooking(114, PIT);
    await grill.set(109);
    await clock.advance(2 * MINUTE);
    expect(urgent()).toEqual(['pit_low']);
    expect((await rest.get('/api/v1/state')).json.devices[0].probes[0].status).toBe('low');
  });

  test('for a low limit that is raised', async () => {
    const { grill, clock, urgent, through, setTarget } = await cooking(119, PIT);
    await through(119);
    await setTarget({ low: 115, high: 130 });
    await grill.set(114);
    await clock.advance(2 * MINUTE);
    expect(urgent()).toEqual(['pit_low']);
  });

  test('for a probe that is unplugged before the next reading', async () => {
    const { grill, clock, urgent } = await cooking(50, { value: 93 });
    await grill.set(null);
    await clock.advance(MINUTE);
    expect(urgent()).toEqual(['probe_unplugged']);
  });

  test('but one that is corrected before the next reading does not ring', async () => {
    const { setTarget, through, raised } = await cooking(50, { value: 9 });
    await setTarget({ value: 93 });
    await through(50);
    expect(raised).toEqual([]);
  });
});

test('food with a range may stall for hours, and wakes the cook when it gets there', async () => {
  const { through, clock, urgent, count } = await cooking(87, { low: 90, high: 96, label: 'Brisket' });
  await clock.advance(2 * HOUR);
  expect(count('pit_low')).toBe(0);
  await through(88, 89, 90);
  expect(urgent()).toEqual(['target_reached']);
});

describe('a probe that the device lacks', () => {
  const PROBE = `/api/v1/devices/${IGRILL}/probes/2`;

  test.each([
    ['PUT', `${PROBE}/target`, { value: 60 }],
    ['POST', `${PROBE}/timer`, { action: 'upsert', mode: 'count_up' }],
  ])('is refused by %s %s', async (method, path, body) => {
    const { rest, operations } = await cooking(50, { value: 93 }, { model: 'igrill_mini' });
    const before = operations.cook.current;
    expect(await rest.call(method, path, body)).toMatchObject({
      status: 404,
      json: { code: 'not_found', error: expect.stringContaining('has no probe 2, only 1') },
    });
    expect(operations.cook.current).toBe(before);
  });

  test('starts no cook', async () => {
    const { rest, operations, addIgrill } = await startTestApp();
    await addIgrill([50], { model: 'igrill_mini' });
    const targets = [{ address: IGRILL, probeIndex: 2, value: 60 }];
    expect((await rest.post('/api/v1/cook', { targets })).json.code).toBe('not_found');
    expect(operations.cook.current).toBeNull();
  });

  test('is taken by the iGrill API as the original takes it, and then warned of', async () => {
    const { connect, clock, raised } = await cooking(50, { value: 93 }, { model: 'igrill_mini' });
    const { request } = await connect();
    const reply = await request('target_update_request', { targets: [{ probe_index: 2, target_value: 60 }] });
    expect(reply.type).toBe('target_update_ack');
    await clock.advance(6 * MINUTE);
    expect(raised).toMatchObject([{ type: 'probe_unplugged', probeIndex: 2 }]);
  });
});
