import { get } from 'node:http';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/api/limits.ts';
import { MINUTE } from '../../src/common/clock.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { startTestApp } from '../support/app.ts';
import { openSocket, restClient } from '../support/client.ts';

const TOKEN = 'hickory-smoke';

/** Unlike fetch, this can set Host and the source address. */
const status = (url, options = {}) =>
  new Promise((resolve, reject) => {
    get(`${url}/api/v1/state`, { agent: false, ...options }, (response) => resolve(response.resume().statusCode)).on(
      'error',
      reject,
    );
  });
const upgrade = (url, options = {}) =>
  openSocket(url, options).then(
    () => 101,
    (error) => Number(/\d{3}/.exec(error.message)),
  );
const both = async (url, options?) => [await status(url, options), await upgrade(url, options)];

test('a request that is kept out is told why, in a text that can be translated', async () => {
  const german = translatorFor({ language: 'de' });
  const why = async ({ url }, headers) => {
    const { status, json } = await restClient(url, headers).get('/api/v1/state');
    return [status, german(json.text)];
  };
  const [locked, open] = [await startTestApp({ sessionToken: TOKEN }), await startTestApp()];
  expect(await why(locked, {})).toEqual([401, 'Diese Anfrage braucht das Token']);
  expect(await why(locked, { Authorization: 'Bearer mesquite' })).toEqual([401, 'Dieses Token ist falsch']);
  expect(await why(open, { Origin: 'https://elsewhere.example' })).toEqual([403, expect.stringMatching(/^Eine Seite/)]);
});

describe('without a token', () => {
  test('a page on another site can neither read nor command', async () => {
    const { url } = await startTestApp();
    expect(await both(url, { headers: { Origin: url } })).toEqual([200, 101]);
    for (const Origin of ['https://elsewhere.example', 'null', 'http://127.0.0.1:1']) {
      expect(await both(url, { headers: { Origin } })).toEqual([403, 403]);
      expect((await restClient(url, { Origin }).post('/api/v1/simulate/start')).status).toBe(403);
    }
  });

  test('a name that was pointed at loopback is refused unless it is allowed', async () => {
    const { url } = await startTestApp({ allowedHosts: 'Grill.example' });
    const as = (Host) => both(url, { headers: { Host, Origin: `https://${Host}` } });
    expect(await as('rebound.example')).toEqual([403, 403]);
    expect(await as('grill.example')).toEqual([200, 101]);
    expect(await as('localhost:8080')).toEqual([200, 101]);
  });

  test('the CORS origin gets in', async () => {
    const { url } = await startTestApp({ corsOrigin: 'https://dashboard.example' });
    const response = await restClient(url, { Origin: 'https://dashboard.example' }).call('OPTIONS', '/api/anything');
    expect([response.status, response.headers.get('access-control-allow-origin')]).toEqual([
      200,
      'https://dashboard.example',
    ]);
  });
});

describe('with a token', () => {
  test('the API needs it, whatever the spelling of the path, and it is never logged or reported', async () => {
    const { url, logs, rest } = await startTestApp({ sessionToken: TOKEN, mqttPassword: TOKEN });
    logs.setLevel('main', 'debug');
    expect(await both(url)).toEqual([401, 401]);
    expect((await restClient(url).get('/API/v1/state')).status).toBe(401);
    expect((await restClient(url).get('/health')).status).toBe(200);
    expect((await restClient(url, { Authorization: 'Bearer wrong' }).get(`/api/v1/state?token=${TOKEN}`)).status).toBe(
      200,
    );
    await (await openSocket(url, {}, `?token=${TOKEN}`)).request('status_request');
    expect((await rest.get('/api/v1/diagnostics')).text + logs.lines.join('')).not.toContain(TOKEN);
  });

  test('a socket without it may read, if that is allowed, but not command', async () => {
    const { url } = await startTestApp({ sessionToken: TOKEN, allowUnauthedWs: 'true' });
    const { request } = await openSocket(url);
    expect((await request('status_request')).type).toBe('status');
    expect((await request('session_end_request')).payload.code).toBe('unauthorized');
    expect(await upgrade(url, { headers: { Origin: 'https://elsewhere.example' } })).toBe(401);
  });

  test('wrong ones lock that client out for a minute, and no other', async () => {
    const { url, clock } = await startTestApp({ sessionToken: TOKEN });
    const offering = (token, more = {}) => ({ headers: { Authorization: `Bearer ${token}` }, ...more });
    for (let i = 0; i < LIMITS.failedSignInsPerMinute; i++) expect(await status(url, offering(i))).toBe(401);
    expect(await both(url, offering(TOKEN))).toEqual([429, 429]);
    expect(await status(url, offering(TOKEN, { localAddress: '127.0.0.2' }))).toBe(200);
    await clock.advance(MINUTE);
    expect(await both(url, offering(TOKEN))).toEqual([200, 101]);
  });
});

test.each([
  ['is ignored from anyone', {}, 'rate_limited'],
  ['counts from a trusted proxy', { trustedProxies: '127.0.0.0/8' }, 'no_active_session'],
])('X-Forwarded-For %s', async (_name, flags, codeForOther) => {
  const { url } = await startTestApp(flags);
  const from = (address) => openSocket(url, { headers: { 'X-Forwarded-For': address } });
  const [busy, other] = [await from('198.51.100.1'), await from('198.51.100.2')];
  const code = async ({ request }) => (await request('session_end_request')).payload.code;
  for (let i = 0; i < LIMITS.commandsPerMinute; i++) expect(await code(busy)).toBe('no_active_session');
  expect(await code(busy)).toBe('rate_limited');
  expect((await busy.request('status_request')).type).toBe('status');
  expect(await code(other)).toBe(codeForOther);
});

describe('as an add-on', () => {
  const addon = (flags = {}) =>
    startTestApp(
      {
        ingressPort: '0',
        ingressSource: '127.0.0.2',
        supervisorUrl: 'http://127.0.0.1:1',
        optionsFile: '/dev/null/none',
        ...flags,
      },
      { env: { SUPERVISOR_TOKEN: 'x' } },
    );

  test('the ingress port takes only the Supervisor, whatever the headers say, and no other port is open', async () => {
    const { url, ports } = await addon();
    const headers = {
      'X-Forwarded-For': '127.0.0.2',
      'X-Ingress-Path': '/api/hassio_ingress/x',
      Origin: 'http://ha.example',
    };
    expect(await both(url, { headers })).toEqual([403, 403]);
    expect(await both(url, { headers, localAddress: '127.0.0.2' })).toEqual([200, 101]);
    expect(ports.direct).toBeNull();
  });

  test('a token opens the direct port, and is needed only there', async () => {
    const { url, ports } = await addon({ sessionToken: TOKEN });
    expect(await both(url, { localAddress: '127.0.0.2' })).toEqual([401, 401]);
    expect(await both(`http://127.0.0.1:${ports.ingress}`, { localAddress: '127.0.0.2' })).toEqual([200, 101]);
  });
});
