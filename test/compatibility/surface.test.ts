import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { igrillRequests } from '../../src/api/igrill/requests.ts';
import { MINUTE } from '../../src/common/clock.ts';
import { ALERT_TYPES } from '../../src/cook/alerts/types.ts';
import { builtInPresets } from '../../src/cook/model/presets.ts';
import { CATALOGUE } from '../../src/devices/catalogue.ts';
import { optionName, SCHEMA, SETTING_NAMES, variableName } from '../../src/settings/schema.ts';
import { GRILL, house } from '../home-assistant/support/house.ts';
import { IGRILL, SECOND_IGRILL, startTestApp } from '../support/app.ts';
import { runProgram } from '../support/program.ts';

const LIST = join(import.meta.dirname, 'surface.txt');
const ALERT_TOPIC = 'pitwatch/hub/alert';

/** The path of every field in a JSON schema, down to `depth`. */
function schemaFields(schema, depth = Infinity): string[] {
  if (!schema || depth === 0) return [];
  const inner = [schema.items, ...(schema.anyOf ?? [])].flatMap((part) => schemaFields(part, depth));
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    const below = schemaFields(field, depth - 1);
    return below.length > 0 ? below.map((path) => `${name}.${path}`) : [name];
  });
  return [...inner, ...own];
}

/** Each word that a field takes or gives, under the name of that field, anywhere in an OpenAPI description. */
function values(part, field = ''): string[] {
  if (typeof part !== 'object' || part === null) return [];
  const { enum: words = [], properties = {}, ...rest } = part;
  return [
    ...words.map((word) => `value ${field} ${word}`),
    ...Object.entries(properties).flatMap(([name, schema]) => values(schema, name)),
    ...Object.values(rest).flatMap((inner) => values(inner, part.in ? part.name : field)),
  ];
}

function routes({ paths }) {
  const jsonOf = (part) => part?.content['application/json']?.schema;
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters, requestBody, responses }]) => {
      const route = `route ${method.toUpperCase()} ${path}`;
      return [
        route,
        ...parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => `${route} ?${name}`),
        ...schemaFields(jsonOf(requestBody)).map((field) => `${route} < ${field}`),
        // Commands answer with the shapes that some GET has too.
        ...schemaFields(jsonOf(responses[200]), method === 'get' ? Infinity : 1).map((field) => `${route} > ${field}`),
      ];
    }),
  );
}

/** Lives through every kind of event, and notes what the WebSocket says. */
async function messages() {
  const app = await startTestApp();
  const { request, messages } = await app.connect();
  await request('subscribe_request');
  await app.addIgrill([95]);
  await app.addIgrill([20], { address: SECOND_IGRILL });
  const payload = {
    ...{ deviceAddress: IGRILL, targets: [{ probe_index: 1, target_value: 60 }], body: 'Oak' },
    ...{ address: IGRILL, probe_index: 1, action: 'upsert', mode: 'count_up' },
  };
  const { sessionId } = (await request('session_start_request', payload)).payload;
  await app.clock.advance(2 * MINUTE);
  await app.rest.post(`/api/v1/cooks/${sessionId}/events`, { kind: 'fuel' });
  await app.rest.call('PUT', `/api/v1/cook/devices/${SECOND_IGRILL}`);
  await app.rest.delete(`/api/v1/cook/devices/${SECOND_IGRILL}`);
  const types = [...igrillRequests(app).keys()];
  for (const type of types.filter((type) => !/_(start|end|discard)_/.test(type))) await request(type, payload);
  await app.rest.delete(`/api/v1/devices/${IGRILL}/probes/1/timer`);
  await request('session_end_request');
  const exported = await app.rest.get(`/api/v1/cooks/${sessionId}/export?format=json`);
  await app.rest.delete(`/api/v1/cooks/${sessionId}`);
  const form = new FormData();
  form.append('file', new Blob([exported.text]), 'cook.json');
  await fetch(`${app.url}/api/v1/import`, { method: 'POST', body: form });
  await request('session_start_request');
  await request('session_discard_request');
  await request('no_such_request');
  return [
    ...['subscribe_request', ...types].map((type) => `request ${type}`),
    ...messages.flatMap(({ type, payload }) => Object.keys(payload).map((key) => `message ${type} ${key}`)),
  ];
}

async function entities() {
  const found = [];
  for (const model of ['igrill_v3', 'pulse_1000']) {
    const home = await house({ model, scene: { ambient: 90, propane: 75 } });
    await home.heardAll();
    for (const [topic, text] of home.broker.retained) {
      found.push(`topic ${topic}`);
      if (topic.endsWith('/state')) found.push(...Object.keys(JSON.parse(text)).map((key) => `topic ${topic} ${key}`));
      if (!topic.endsWith('/config')) continue;
      for (const component of Object.values(JSON.parse(text).components)) {
        const { unique_id, default_entity_id, command_topic, state_topic, device_class, options } = component;
        found.push(`entity ${unique_id} ${default_entity_id}`);
        if (device_class === 'enum') found.push(...options.map((option) => `entity ${unique_id} = ${option}`));
        found.push(...[command_topic, state_topic].flatMap((topic) => (topic ? `topic ${topic}` : [])));
      }
    }
    await home.command(GRILL, 'probe_1_target', '60');
    await home.heardAll();
    await home.heat(60);
    await home.until(() => expect(home.broker.payloadsOn(ALERT_TOPIC)).not.toEqual([]));
    const [event] = home.broker.payloadsOn(ALERT_TOPIC);
    found.push(...Object.keys(JSON.parse(event)).map((key) => `topic ${ALERT_TOPIC} ${key}`));
  }
  return found;
}

async function commands(name?): Promise<string[]> {
  const { stdout } = await runProgram([name ?? [], '--help'].flat());
  const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(
    ([, flag]) => `command ${name ?? 'pitwatch'} ${flag}`,
  );
  const names = name ? [] : [...stdout.split('Commands:')[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  return [...flags, ...(await Promise.all(names.map(commands))).flat()];
}

const names = () => [
  ...SETTING_NAMES.flatMap((name) => [
    `setting ${variableName(name)} ${optionName(name)}`,
    ...(SCHEMA[name].original ? [`setting ${variableName(name, 'IGRILL')}`] : []),
  ]),
  ...ALERT_TYPES.map((type) => `alert ${type}`),
  ...builtInPresets('C').map(({ id }) => `preset ${id}`),
  ...CATALOGUE.flatMap(({ id, models, commands = [] }) => [
    ...models.map((model) => `model ${id} ${model.id}`),
    ...commands.map((command) => `device-command ${id} ${command.id}`),
  ]),
];

test('nothing that programs rely on has been removed or renamed', async () => {
  const description = (await (await startTestApp()).rest.get('/api/openapi.json')).json;
  const present = new Set([
    ...routes(description),
    ...values(description),
    ...(await messages()),
    ...(await entities()),
    ...(await commands()),
    ...names(),
  ]);
  const read = () => new Set(readFileSync(LIST, 'utf8').split('\n').filter(Boolean));
  if (process.env.ADD_TO_SURFACE) writeFileSync(LIST, `${[...new Set([...read(), ...present])].sort().join('\n')}\n`);
  const promised = read();
  expect(
    [...promised].filter((line) => !present.has(line)),
    'gone',
  ).toEqual([]);
  expect(
    [...present].filter((line) => !promised.has(line)),
    'new: run "npm run surface"',
  ).toEqual([]);
});
