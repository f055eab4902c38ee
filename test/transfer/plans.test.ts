import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { format1File } from '../store/format-1/support.ts';
import { cookWithPlans } from '../store/planned-cook.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { readFiles, readOne, readPaths } from './support.ts';

const sampleOf = (name) => join(import.meta.dirname, '../compatibility', name);
/** What the API said of the sample of a format: its exports, oldest cook first. */
const exportsOf = (format) =>
  Object.entries(JSON.parse(String(gunzipSync(readFileSync(sampleOf(`format-${format}.json.gz`))))))
    .flatMap(([path, answer]) => (path.includes('/export') ? [answer] : []))
    .reverse();

async function endedCook() {
  const app = await startTestApp();
  const id = await cookWithPlans(app, await app.addIgrill([30, 32, 20, 120]));
  await app.rest.post('/api/v1/cook/pits', {
    name: 'Kamado',
    setPoint: 120,
    probe: { address: IGRILL, probeIndex: 4 },
  });
  app.operations.cook.end();
  return { app, id };
}

it('brings foods, plans, pits, timers and what alerts and events are about to another Pitwatch, once', async () => {
  const [{ app, id }, other] = [await endedCook(), await startTestApp()];
  const stored = ({ operations: { history } }) => [history.get(id), history.alertsOf(id), history.eventsOf(id)];
  const [cook, alerts, events] = stored(app);
  expect(cook.foods.map(({ phase }) => phase)).toEqual(['holding', 'finished', 'heating']);
  expect(alerts.map(({ details }) => details.wording)).toEqual(expect.arrayContaining(['step_wrap', 'timer_round']));
  expect(events).toMatchObject([{ foodId: cook.foods[1].id }]);

  const { text } = await app.rest.get(`/api/v1/cooks/${id}/export`);
  for (const duplicate of [false, true]) {
    expect((await other.rest.post('/api/v1/import', text)).json.cooks).toMatchObject([{ id, duplicate }]);
  }
  expect(stored(other)).toEqual(stored(app));
  expect((await other.rest.get(`/api/v1/cooks/${id}/export`)).json).toEqual(JSON.parse(text));
});

it("names every food of a probe in its column's heading", async () => {
  const { app, id } = await endedCook();
  const { text } = await app.rest.get(`/api/v1/cooks/${id}/export?format=csv&unit=C`);
  expect(text.split('\r\n')[0].split(',').slice(3, 7)).toEqual([
    'Probe 1: Brisket (°C)',
    'Probe 2: Brisket / Chicken (°C)',
    'Probe 3: Chicken / Steak (°C)',
    'Probe 4: Kamado (°C)',
  ]);
});

it("labels each row of the original's exports with its probe's last food, as the original does", async () => {
  const { app, id } = await endedCook();
  const { readings } = (await app.rest.get(`/api/sessions/${id}/export`)).json;
  const rows = parse((await app.rest.get(`/api/sessions/${id}/export?format=csv`)).text, { columns: true });
  for (const table of [readings, rows]) {
    const labels = table.filter(({ probe_index }) => Number(probe_index) === 2).map(({ label }) => label);
    expect([...new Set(labels)]).toEqual(['Brisket']);
  }
});

it('makes the same foods of an export of format 1 as of its database', async () => {
  const [file] = exportsOf(1);
  const [fromDatabase] = await readPaths([sampleOf('format-1.db')]);
  const { imported } = await readOne(JSON.stringify(file));
  const outline = ({ cook, marks, alerts }) => {
    const ids = [...cook.foods, ...cook.pits, ...cook.timers].map(({ id }) => id);
    const parts = [cook, marks, alerts.map(({ foodId, pitId, timerId }) => ({ foodId, pitId, timerId }))];
    const numbered = (key, value) => (ids.includes(value) ? ids.indexOf(value) : key === 'id' ? undefined : value);
    return JSON.parse(JSON.stringify(parts, numbered));
  };
  expect(outline(imported)).toEqual(outline(fromDatabase));
  expect(targetsOf(imported.cook)).toEqual(file.cook.targets);
  const done = file.cook.alerts.find(({ type, label }) => type === 'target_reached' && label === 'Brisket');
  expect(imported.cook.foods).toMatchObject([{ phase: 'done', steps: [{ dueAt: Date.parse(done.raisedAt) }] }]);
});

it('finds when food was done in the readings, if the file has no alerts', async () => {
  const [file] = exportsOf(1);
  const { imported } = await readOne(JSON.stringify({ ...file, cook: { ...file.cook, alerts: [] } }));
  const first = file.samples.find(({ address, probes }) => address === IGRILL && probes[1] >= ((200 - 32) * 5) / 9);
  expect(imported.cook.foods[0].steps).toMatchObject([{ dueAt: Date.parse(first.at) }]);
});

it.each([
  ['format 1', () => format1File('ended'), ['Brisket']],
  [
    'format 2',
    () => sampleOf('format-2.db'),
    ['Brisket', 'Brisket', 'Chicken', 'Steak', 'Brisket', expect.stringContaining('3-2-1')],
  ],
])('reads a database of %s without changing it', async (_name, pathOf, foods) => {
  const path = pathOf();
  const before = readFileSync(path);
  const cooks = await readPaths([path]);
  expect(cooks.flatMap(({ cook }) => cook.foods.map(({ name }) => name))).toEqual(foods);
  expect(readFileSync(path).equals(before)).toBe(true);
});

const many = (entry, count) => Array.from({ length: count }, (_, place) => ({ ...entry, id: `id${place}` }));
const open = (probeIndex) => ({ address: IGRILL, probeIndex, from: '2026-03-01T22:00:00Z', to: null });

it.each([
  ['cook.foods: Must have at most 200', (cook) => cook.foods.push(...many(cook.foods[1], 198))],
  ['cook.foods.0.steps: Must have at most 20', ({ foods: [{ steps }] }) => steps.push(...many(steps[0], 18))],
  ['cook.namedTimers: Must have at most 50', ({ namedTimers }) => namedTimers.push(...many(namedTimers[0], 50))],
  ['cook.foods.0.steps.0.action: Must be one of', ({ foods }) => Object.assign(foods[0].steps[0], { action: 'fry' })],
  ['cook.foods.0.steps.2: A hold needs', ({ foods }) => delete foods[0].steps[2].above],
  ['cook.foods.0.steps.0: It needs a temperature or a time', ({ foods }) => delete foods[0].steps[0].temperature],
  ['cook.foods.0.steps: A food can be taken off only once', ({ foods: [{ steps }] }) => steps.push(steps[1])],
  ['cook.foods.0.placements: Must have at most 2', ({ foods }) => foods[0].placements.push(open(5))],
  ['cook.foods.2.placements: This probe is in a food', ({ foods }) => foods[2].placements.push(open(1))],
  ['cook.foods.2.placements: This probe belongs to a pit', ({ foods }) => foods[2].placements.push(open(4))],
  ['cook.foods.0.pitId: The cook has no such pit', ({ foods }) => Object.assign(foods[0], { pitId: 'gone' })],
  ['The cook has no such food', ({ namedTimers }) => Object.assign(namedTimers[0], { foodId: 'gone' })],
  ['cook.foods (id twice)', ({ foods }) => foods.map((food) => Object.assign(food, { id: 'twice' }))],
])('refuses a file with "%s"', async (complaint, spoil) => {
  const file = { ...exportsOf(2)[1], samples: [] };
  spoil(file.cook);
  await expect(readFiles({ 'cook.json': JSON.stringify(file) })).rejects.toThrow(complaint);
});
