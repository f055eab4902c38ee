import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { igrillRequests } from '../../src/api/igrill/requests.ts';
import { allRoutes } from '../../src/api/server.ts';
import { SECOND } from '../../src/common/clock.ts';
import { english, translatorFor } from '../../src/locales/catalogue.ts';
import { IGRILL, SECOND_IGRILL, START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

// Requests are made from the OpenAPI file, mostly valid, so that they get past the checks and into the program.

const oddText = fc.constantFrom('', ' ', '__proto__', 'constructor', '\ud83d', '\0', '<b>{{ 1 }}#/+', '1e999', 'NaN');
const oddNumber = fc.constantFrom(0, -1, 0.5, 1e-9, 2 ** 31, 2 ** 53 - 1, -(2 ** 53) + 1, 1e308);
const odd = fc.oneof(oddText, oddNumber, fc.jsonValue({ maxDepth: 2 }));
const mostly = (usual, rare = odd) => fc.oneof({ arbitrary: usual, weight: 15 }, { arbitrary: rare, weight: 1 });
const time = mostly(
  fc.integer({ min: START, max: START + 3600 * SECOND }).map((at) => new Date(at).toISOString()),
  fc.constantFrom('0000-01-01', '9999-12-31T23:59:59-23:59'),
);
const address = fc.constantFrom(IGRILL, SECOND_IGRILL.toLowerCase());
const probeIndex = fc.constantFrom(1, 1, 2, 2, 16, 101);
const degrees = (min, max) => mostly(fc.integer({ min, max }), oddNumber);
const minutes = mostly(fc.constantFrom(0, 0.01, 1, 60), oddNumber);
/** Steps made at random would hardly ever be in order. */
const plan = fc
  .tuple(
    fc.record({ action: fc.constantFrom('flip', 'sear', 'rest'), minutes }),
    fc.record({ action: fc.constant('wrap'), temperature: degrees(20, 50) }),
    fc.record({ action: fc.constant('pull'), temperature: degrees(50, 130), minutes }),
    fc.record({ action: fc.constant('hold'), above: degrees(-20, 20) }),
  )
  .chain((steps) => fc.oneof({ arbitrary: fc.subarray(steps), weight: 5 }, fc.shuffledSubarray(steps)));
const byName = {
  ...{ address, addresses: fc.array(address, { maxLength: 3 }), index: probeIndex, probeIndex },
  ...{ at: time, serveAt: time, startedAt: time, from: time, to: time },
  ...{ presetId: fc.constantFrom('brisket', 'ribs_321', 'pit_roasting', null), steps: plan },
  // These stand for ids of the running cook.
  ...Object.fromEntries(['foodId', 'pitId', 'stepId'].map((name) => [name, fc.constant(`<${name}>`)])),
};

/** With many fields at once, one of them would nearly always be refused. */
function withFewOf(fields, required) {
  const optional = fields.filter(([name]) => !required.includes(name));
  const always = fields.filter((field) => !optional.includes(field));
  return fc
    .subarray(optional, { maxLength: Math.min(optional.length, 4) })
    .chain((chosen) => fc.record(Object.fromEntries([...always, ...chosen])));
}

function valueFor(schema, name?) {
  if (Object.hasOwn(byName, name)) return mostly(byName[name]);
  if (schema.enum) return mostly(fc.constantFrom(...schema.enum));
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map((option) => valueFor(option)));
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => [name, valueFor(field, name)]);
  const usual = {
    object: () => withFewOf(fields, schema.required ?? []),
    array: () => fc.array(valueFor(schema.items), { maxLength: 3 }),
    integer: () => mostly(fc.integer({ min: 1, max: 100 }), oddNumber),
    number: () => mostly(fc.double({ min: -20, max: 200, noNaN: true }), oddNumber),
    string: () => fc.oneof(fc.string({ unit: 'binary' }), oddText),
    boolean: fc.boolean,
    null: () => fc.constant(null),
  }[schema.type];
  return usual ? mostly(usual()) : odd;
}

const inUrl = (value) => encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

function callFor(path, method, { parameters, requestBody }) {
  const values = (where) =>
    Object.fromEntries(
      parameters.filter((p) => p.in === where).map(({ name, schema }) => [name, valueFor(schema, name)]),
    );
  const body = requestBody?.content['application/json']?.schema;
  return fc.record({
    ...{ path: fc.constant(path), method: fc.constant(method) },
    params: fc.record(values('path')),
    query: fc.record(values('query'), { requiredKeys: [] }),
    body: body ? valueFor(body) : fc.constant(undefined),
  });
}

const german = translatorFor({ language: 'de' });
const nested = (value) => (typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(nested)] : []);

/** The camelCase and snake_case names of all fields and parameters in the OpenAPI file, and of the WebSocket's. */
function internalNames(openApi) {
  const documented = nested(openApi).flatMap((part) => (part.in ? [part.name] : Object.keys(part.properties ?? {})));
  const ofSocket = ['deviceAddress', 'deviceAddresses', 'chunkSize', 'sinceTs', 'untilTs', 'requestId'];
  return new Set([...documented, ...ofSocket].filter((name) => /[a-z][A-Z]|_/.test(name)));
}

function expectTranslatable(text, names, asked) {
  expect(text, asked).toHaveProperty('key');
  const keys = nested(text).flatMap(({ key }) => key ?? []);
  const untranslated = keys.filter((key) => !german.has(key) || ['error.verbatim', 'input.invalid'].includes(key));
  expect(untranslated, `${asked}: ${english(text)}`).toEqual([]);
  // A placeholder without a value would give the bare key in both.
  expect(german(text), asked).not.toBe(english(text));
  expect(
    german(text)
      .split(/\W+/)
      .filter((word) => names.has(word)),
    asked,
  ).toEqual([]);
}

async function startWithTwoGrills() {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const app = await startTestApp({ dbPath });
  await app.addIgrill([50, 120]);
  await app.addIgrill([30], { address: SECOND_IGRILL, model: 'igrill_mini' });
  const state = async () => (await app.rest.get('/api/v1/state')).json;
  /** Whatever was accepted has harmed nothing, and is still there after a restart. */
  const expectUnharmed = async () => {
    const kept = async ({ rest }) => [(await rest.get('/api/v1/cooks')).json, (await rest.get('/api/v1/presets')).json];
    const before = await kept(app);
    await app.stop();
    const after = await startTestApp({ dbPath }, { clock: app.clock });
    expect(await kept(after)).toEqual(before);
    expect([...app.logs.lines, ...after.logs.lines].filter((line) => / ERROR /.test(line))).toEqual([]);
  };
  const openApi = (await app.rest.get('/api/openapi.json')).json;
  return { ...app, state, expectUnharmed, openApi, names: internalNames(openApi) };
}

/** Ids of things that exist, by the part of a path or the field that names them. */
function idsIn({ cook, presets, alerts }, lastEndedId) {
  const [food, pit] = [cook?.foods.at(-1), cook?.pits.at(-1)];
  return {
    ...{ cooks: cook?.id ?? lastEndedId, presets: presets.at(-1)?.id, alerts: alerts.at(-1)?.id },
    ...{ foods: food?.id, pits: pit?.id, timers: cook?.namedTimers.at(-1)?.id },
    ...{ foodId: food?.id, pitId: pit?.id, stepId: food?.steps.at(-1)?.id },
  };
}

/** Makes requests to the routes that `isChosen` picks by path. Gives those routes, and the ones that accepted. */
async function askAtRandom(app, isChosen, numRuns, prepare = async () => {}) {
  const routes = allRoutes(app).filter(({ path }) => isChosen(path));
  const calls = routes.map(({ path, method }) => callFor(path, method, app.openApi.paths[path][method]));
  const accepted = [];
  for (const call of fc.sample(fc.oneof(...calls), { seed: 1, numRuns })) {
    await prepare();
    const before = await app.state();
    for (const { address } of before.otherDevices)
      await app.rest.patch(`/api/v1/devices/${address}`, { adoption: 'adopted' });
    if (before.otherDevices.length > 0) continue;
    const ids = idsIn(before, app.operations.history.lastEndedId);
    const id = ids[/(\w+)\/\{id\}/.exec(call.path)?.[1]] ?? ids.cooks ?? 'none';
    const params = { ...call.params, ...(!call.path.includes('commands') && { id }) };
    const path = call.path.replace(/\{(\w+)\}/g, (_, name) => inUrl(params[name]).replace(/^\.*$/, 'none'));
    const query = Object.entries(call.query).map(([name, value]) => `${name}=${inUrl(value)}`);
    const given = call.path.endsWith('/act') && call.body?.action ? { ...call.body, id: '<alerts>' } : call.body;
    const body = JSON.stringify(given)?.replace(/"<(\w+)>"/g, (_, name) => JSON.stringify(ids[name] ?? null));
    const asked = `${call.method} ${path}?${query.join('&')} ${body}`;
    const { status, json } = await app.rest.call(call.method.toUpperCase(), `${path}?${query.join('&')}`, body);
    if (status === 200) {
      const route = routes.find(({ path, method }) => path === call.path && method === call.method);
      accepted.push(route);
      if (json) expect(route.reply.parse(json), asked).toEqual(json);
    } else {
      expect([Math.floor(status / 100), json], asked).toMatchObject([
        4,
        { error: expect.any(String), code: expect.any(String) },
      ]);
      expectTranslatable(json.text, app.names, asked);
      expect(await app.state(), asked).toEqual(before);
    }
    await app.clock.advance(SECOND);
  }
  return { routes, accepted };
}

test('any request gets the reply that is documented, or a refusal that changes nothing', async () => {
  const app = await startWithTwoGrills();
  // The simulator's start waits for the clock.
  const { accepted } = await askAtRandom(app, (path) => !/simulate\/start|openapi/.test(path), 700);
  expect(accepted.length).toBeGreaterThan(200);
  await app.expectUnharmed();
});

test('so does any request about plans, in a cook that has foods, pits and timers', async () => {
  const app = await startWithTwoGrills();
  const isOfPlans = (path) => /cook\/(foods|pits|timers|keep-watching|resume)|alerts\/act|target$/.test(path);
  const keepFoodOn = async () => {
    if (app.operations.cook.current?.foods.length) return;
    await app.rest.post('/api/v1/cook/foods', { presetId: 'brisket', probe: { address: IGRILL, probeIndex: 3 } });
  };
  const { routes, accepted } = await askAtRandom(app, isOfPlans, 300, keepFoodOn);
  // These need a cook that has ended, or an alert that has the very button.
  const neverAccepted = routes.filter((route) => !accepted.includes(route) && !/resume|act$/.test(route.path));
  expect(neverAccepted.map(({ method, path }) => `${method} ${path}`)).toEqual([]);
  await app.expectUnharmed();
});

test('any message is answered, and a refusal changes nothing', async () => {
  const app = await startWithTwoGrills();
  const { request } = await app.connect();
  const some = (fields, ...requiredKeys) =>
    mostly(
      fc.record(Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, mostly(value)])), {
        requiredKeys,
      }),
    );
  const [number, count, text] = ['number', 'integer', 'string'].map((type) => valueFor({ type }));
  const target = some(
    {
      ...{
        probe_index: probeIndex,
        mode: fc.constantFrom('fixed', 'range'),
        unit: fc.constantFrom('C', 'f'),
        label: text,
      },
      ...{ target_value: number, range_low: number, range_high: number },
      ...{ pre_alert_offset: number, reminder_interval_secs: count },
    },
    'probe_index',
  );
  const payload = some(
    {
      ...{
        name: text,
        notes: text,
        body: text,
        targets: fc.array(target, { maxLength: 2 }),
        targetDurationSecs: count,
      },
      ...{ address, deviceAddress: address, deviceAddresses: byName.addresses, sessionId: fc.constant(null) },
      ...{ probe_index: probeIndex, mode: fc.constantFrom('count_up', 'count_down'), duration_secs: count },
      ...{ action: fc.constantFrom('upsert', 'upsert', 'start', 'pause', 'resume', 'reset') },
      ...{ limit: count, offset: count, chunkSize: count, sinceTs: time, untilTs: time },
    },
    ...['address', 'probe_index', 'action'],
  );
  const type = mostly(fc.constantFrom(...igrillRequests(app).keys()));
  let accepted = 0;
  for (const message of fc.sample(fc.tuple(type, payload), { seed: 1, numRuns: 500 })) {
    const before = await app.state();
    const reply = await request(...message);
    if (reply.type === 'error') {
      expectTranslatable(reply.payload.text, app.names, JSON.stringify(message));
      expect(await app.state(), JSON.stringify(message)).toEqual(before);
    } else accepted++;
    await app.clock.advance(SECOND);
  }
  expect(accepted).toBeGreaterThan(100);
  await app.expectUnharmed();
});
