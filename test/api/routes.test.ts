import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/api/limits.ts';
import { stateSchema } from '../../src/api/views/state.ts';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL, SECOND_IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

const DEVICE = `/api/v1/devices/${IGRILL}`;

async function withGrill(flags = {}) {
  const app = await startTestApp(flags);
  return { ...app, grill: await app.addIgrill([50, 120]) };
}

describe('a cook', () => {
  test('starts with a target, and the WebSocket and the state agree', async () => {
    const { rest, connect } = await withGrill();
    const { received, request } = await connect();
    await request('subscribe_request');
    const { cook } = (await rest.put(`${DEVICE}/probes/1/target`, { presetId: 'brisket', unit: 'F' })).json;
    expect(cook.targets).toMatchObject([{ value: 200, unit: 'F', label: 'Brisket', presetId: 'brisket' }]);
    expect(await received('session_start')).toMatchObject([{ sessionId: cook.id, targets: [{ target_value: 200 }] }]);
    const state = (await rest.get('/api/v1/state')).json;
    expect(stateSchema.parse(state)).toEqual(state);
    expect(state.devices[0].probes[0]).toMatchObject({ celsius: 50, status: 'heating', label: 'Brisket' });
    expect(Object.assign({}, ...(await received('state')))).toEqual(state);
  });

  test('takes a device in and out, which keeps what it recorded and raises no alarm', async () => {
    const { rest, addIgrill, clock, raised } = await withGrill();
    const { id } = (await rest.post('/api/v1/cook', { name: ' Ribs ' })).json.cook;
    expect((await rest.post('/api/v1/cook')).json.code).toBe('session_active');
    const second = await addIgrill([30], { address: SECOND_IGRILL });
    await rest.put(`/api/v1/cook/devices/${SECOND_IGRILL.toLowerCase()}`);
    await clock.advance(MINUTE);
    expect((await rest.delete(`/api/v1/devices/${SECOND_IGRILL}`)).json.code).toBe('device_in_session');
    expect((await rest.patch(`/api/v1/devices/${SECOND_IGRILL}`, { adoption: 'ignored' })).status).toBe(409);
    await rest.delete(`/api/v1/cook/devices/${SECOND_IGRILL}`);
    second.leave();
    await clock.advance(10 * MINUTE);
    expect(raised.filter(({ address }) => address === SECOND_IGRILL)).toEqual([]);
    const { probes } = (await rest.get(`/api/v1/cooks/${id}/series`)).json;
    expect(probes.map(({ address }) => address)).toEqual([IGRILL, IGRILL, SECOND_IGRILL]);
  });

  test('can be found, edited, marked and deleted once it has ended', async () => {
    const { rest, clock } = await withGrill();
    const ids = [];
    for (const name of ['Öfen-Ribs', 'Brisket']) {
      ids.push((await rest.post('/api/v1/cook', { name })).json.cook.id);
      await clock.advance(MINUTE);
      expect((await rest.delete(`/api/v1/cooks/${ids.at(-1)}`)).json.code).toBe('session_active');
      await rest.post('/api/v1/cook/end');
    }
    await rest.patch(`/api/v1/cooks/${ids[1]}`, { notes: '100% oak' });
    const found = async (search) =>
      (await rest.get(`/api/v1/cooks?search=${encodeURIComponent(search)}`)).json.cooks.map(({ id }) => id);
    expect([await found('öfen'), await found('%'), await found('')]).toEqual([[ids[0]], [ids[1]], ids.toReversed()]);

    const path = `/api/v1/cooks/${ids[0]}`;
    expect((await rest.post(`${path}/events`, { kind: 'fuel', at: '2020-01-01T00:00Z' })).json.field).toBe('at');
    const { event } = (await rest.post(`${path}/events`, { kind: 'wrapped' })).json;
    expect((await rest.get(path)).json.cook.events).toEqual([event]);
    await rest.delete(`${path}/events/${event.id}`);
    expect((await rest.get(path)).json.cook.events).toEqual([]);
    await rest.delete(path);
    expect([(await rest.get(path)).status, (await rest.get('/api/v1/cooks')).json.total]).toEqual([404, 1]);
  });

  test('has a series that keeps a spike and a gap in few points, and statistics without the gap', async () => {
    const { rest, clock, grill } = await withGrill();
    const { id } = (await rest.put(`${DEVICE}/probes/2/target`, { low: 110, high: 130 })).json.cook;
    await clock.advance(60 * MINUTE);
    await grill.set(50, 190);
    await grill.set(50, 100);
    await clock.advance(30 * MINUTE);
    grill.leave();
    await clock.advance(30 * MINUTE);
    grill.comeBack();
    await clock.advance(30 * MINUTE);

    const { probes, gaps } = (await rest.get(`/api/v1/cooks/${id}/series?points=20`)).json;
    const { times, values } = probes[1];
    expect(values.length).toBeLessThanOrEqual(20);
    expect(values).toContain(190);
    expect(times.filter((_, place) => values[place] === null)).toEqual([Date.parse(gaps[0].from)]);
    const zoomed = (await rest.get(`/api/v1/cooks/${id}/series?from=${times[0]}&to=${times[0] + MINUTE}`)).json;
    expect(zoomed).toMatchObject({ probes: [{ values: [50, 50, 50, 50, 50] }, {}], gaps: [] });

    const pit = (await rest.get(`/api/v1/cooks/${id}/statistics`)).json.probes[1];
    expect(pit).toMatchObject({ minC: 100, maxC: 190 });
    expect([pit.meanC, pit.secondsInRange / 60, pit.secondsMeasured / 60].map(Math.round)).toEqual([110, 60, 120]);
  });
});

test('names, calibration, presets and preferences are kept across a restart', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const before = await withGrill({ dbPath });
  await before.rest.patch(DEVICE, { customName: 'Kettle', deviceAlarm: true });
  await before.rest.patch(`${DEVICE}/probes/1`, { name: 'Red', offset: -1.5 });
  await before.rest.patch('/api/v1/preferences', { unit: 'F', notifications: { critical: true } });
  await before.rest.put('/api/v1/presets/brisket', { name: 'Brisket', value: 96 });
  await before.rest.delete('/api/v1/presets/pork_ribs');
  const { preset } = (await before.rest.post('/api/v1/presets', { name: 'Tartare', value: 30, safeMinimumC: 71 })).json;
  await before.stop();

  const { rest } = await withGrill({ dbPath });
  const { devices, preferences, presets, home } = (await rest.get('/api/v1/state')).json;
  expect(devices).toMatchObject([
    { name: 'Kettle', deviceAlarm: true, probes: [{ name: 'Red', celsius: 48.5 }, {}, {}, {}] },
  ]);
  expect([home.unit, preferences.notifications.critical, preferences.notifications.progress]).toEqual([
    'F',
    true,
    false,
  ]);
  expect(presets.slice(0, 3)).toMatchObject([
    { id: 'brisket', value: 96, unit: 'C' },
    { value: 203, unit: 'F' },
    { id: 'ribs_321' },
  ]);
  expect(presets.at(-1)).toEqual({ ...preset, underSafeMinimum: true });
  const restored = (await rest.post('/api/v1/presets/restore')).json.presets;
  expect([restored[0].value, restored[2].id, restored.at(-1).id]).toEqual([200, 'pork_ribs', preset.id]);
});

test.each(
  [
    ['PUT', `${DEVICE}/probes/1/target`, {}, 400, 'value: Is missing'],
    ['PUT', `${DEVICE}/probes/1/target`, { low: 110 }, 400, 'high: Is missing'],
    ['PUT', `${DEVICE}/probes/1/target`, { vaule: 93 }, 400, 'vaule: Is not a known field'],
    ['PUT', `${DEVICE}/probes/1/target`, { value: '93' }, 400, 'value: Must be a number'],
    ['PUT', `${DEVICE}/probes/1/target`, { presetId: 'unicorn' }, 404, 'No preset has the id unicorn'],
    [
      'PUT',
      `${DEVICE}/probes/0/target`,
      { value: 93 },
      400,
      'index: Must be 1 to 16, or 101 and up for an ambient sensor',
    ],
    ['PUT', '/api/v1/devices/NONE/probes/1/target', { value: 93 }, 404, 'No device has the address NONE'],
    ['PATCH', DEVICE, '{"customName": ', 400, 'body: Must be JSON, in UTF-8'],
    ['PATCH', DEVICE, { customName: 'x'.repeat(201) }, 400, 'customName: Must have at most 200 characters'],
    ['PATCH', DEVICE, ' '.repeat(LIMITS.bodyBytes + 1), 400, 'body: Must be at most 1048576 bytes'],
    ['PATCH', DEVICE, '['.repeat(99) + ']'.repeat(99), 400, 'body: Is nested more than 32 deep'],
    [
      'PATCH',
      '/api/v1/preferences',
      { notifications: { repeatMinutes: 0 } },
      400,
      'notifications.repeatMinutes: Must be at least 1',
    ],
    ['POST', '/api/v1/cook/end', undefined, 409, 'No cook is running'],
    ['GET', '/api/v1/cooks/%E0', undefined, 400, 'The address has a % that is not valid percent-encoding'],
  ].map((row, place) => [place, ...row]),
)('refusal %i of %s %s names its cause and changes nothing', async (_place, method, path, body, status, error) => {
  const { rest } = await withGrill();
  const before = (await rest.get('/api/v1/state')).json;
  expect(await rest.call(method, path, body)).toMatchObject({ status, json: { error, code: expect.any(String) } });
  expect((await rest.get('/api/v1/state')).json).toEqual(before);
});

test('a wrong method is 405, an unknown path 404, and HEAD is answered', async () => {
  const { rest } = await startTestApp();
  const statuses = [rest.post('/api/sessions'), rest.get('/api/nothing'), rest.call('HEAD', '/api/sessions')];
  expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([405, 404, 200]);
});

test('a subscriber gets only what has changed, and a sign of life when nothing has', async () => {
  const { connect, clock, rest } = await startTestApp();
  const { request, received } = await connect();
  await request('subscribe_request');
  await rest.patch('/api/v1/preferences', { notifications: { progress: true } });
  await clock.advance(10 * SECOND);
  expect((await received('state')).slice(1).map(Object.keys)).toEqual([['preferences'], []]);
});

test('the OpenAPI file describes every route by its schemas', async () => {
  const { paths } = (await (await startTestApp()).rest.get('/api/openapi.json')).json;
  const { parameters, requestBody, responses } = paths['/api/v1/devices/{address}/probes/{index}/target'].put;
  expect(parameters.map(({ name }) => name)).toEqual(['address', 'index']);
  expect(requestBody.content['application/json'].schema.properties.unit.enum).toEqual(['C', 'F']);
  expect(responses[200].content['application/json'].schema.required).toEqual(['cook']);
  expect(paths['/api/v1/cooks/{id}/series'].get.parameters[1]).toMatchObject({
    name: 'points',
    schema: { type: 'integer' },
  });
  expect(paths['/api/sessions'].get.parameters.map(({ name }) => name)).toEqual(['limit', 'offset']);
});
