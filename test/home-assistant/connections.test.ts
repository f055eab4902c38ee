import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SECOND, systemClock } from '../../src/common/clock.ts';
import { checkHomeAssistant } from '../../src/home-assistant/check.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { temporaryFolder } from '../support/folders.ts';
import { TestBroker } from './support/broker.ts';
import { selfSigned } from './support/certificates.ts';
import { StandInCore } from './support/core.ts';
import { GRILL, house } from './support/house.ts';
import { freePort } from './support/ports.ts';

const check = (flags) => checkHomeAssistant({ settings: loadSettings(flags, {}), clock: systemClock });

async function started(server, ...options) {
  onTestFinished(() => server.stop());
  return server.start(...options);
}

describe('in the add-on', () => {
  test('the Supervisor is asked for ever, and again for a broker that has moved', async () => {
    const home = await house({ addOn: true });
    const { mqtt } = home.operations.home;
    home.supervisor.broker = null;
    await home.broker.stop();
    await home.until(() =>
      expect(mqtt.current).toMatchObject({ code: 'no_broker', fix: expect.stringMatching(/Mosq/) }),
    );
    const asked = () => home.supervisor.requests.filter((request) => request.endsWith('mqtt')).length;
    await home.until(() => expect(asked()).toBeGreaterThan(20), { stepMs: 2 * SECOND });

    Object.assign(home.broker, { port: await freePort(), password: 'another' });
    home.supervisor.broker = await home.broker.start();
    await home.shows(GRILL, { probe_1: 20 });
    expect(mqtt.current.state).toBe('ok');
    expect(home.log()).not.toMatch(/another|p@ss|supervisor-token/);
  });

  test('a watchdog that is off is warned of, and can be turned on', async () => {
    const home = await house({ addOn: true });
    expect(home.operations.home.facts.watchdog).toBe(false);
    expect(home.log()).toContain('The watchdog is off');
    await home.operations.home.enableWatchdog();
    expect([home.supervisor.watchdog, home.operations.home.facts.watchdog]).toEqual([true, true]);
    home.supervisor.watchdog = false;
    await home.until(() => expect(home.operations.home.facts.watchdog).toBe(false), { stepMs: 2 * SECOND });
  });
});

test('a refused token is tried again for ever', async () => {
  const home = await house({ broker: false });
  const { token } = home.core;
  home.core.stop();
  home.core.token = 'another';
  await home.core.start();
  await home.until(() => expect(home.operations.home.homeAssistant.current.code).toBe('bad_token'));
  home.core.token = token;
  await home.connected();
});

describe('the check', () => {
  test('finds a token that could not hear the buttons of notifications', async () => {
    const core = Object.assign(await started(new StandInCore()), { isAdmin: false });
    expect((await check({ haUrl: core.url, haToken: core.token })).homeAssistant.code).toBe('not_admin');
  });

  test('finds nothing wrong with what is not set up', async () => {
    expect(await check({})).toMatchObject({ mqtt: { state: 'off' }, homeAssistant: { state: 'off' } });
  });

  test('names the cause of each failure, and never a password', async () => {
    const [broker, core] = [await started(new TestBroker()), await started(new StandInCore())];
    const mqttUrl = (password, port = broker.port) => `mqtt://addons:${encodeURIComponent(password)}@127.0.0.1:${port}`;
    const nobody = await freePort();
    const results = [
      await check({ mqttUrl: mqttUrl(broker.password), haUrl: core.url, haToken: core.token }),
      await check({ mqttUrl: mqttUrl('wrong-secret'), haUrl: core.url, haToken: 'wrong-secret' }),
      await check({ mqttUrl: mqttUrl('wrong-secret', nobody), haUrl: `http://127.0.0.1:${nobody}`, haToken: 'x' }),
    ];
    expect(results.map(({ mqtt, homeAssistant }) => [mqtt.code, homeAssistant.code])).toEqual([
      ['ok', 'ok'],
      ['bad_login', 'bad_token'],
      ['unreachable', 'unreachable'],
    ]);
    expect(results[0].homeAssistant.message).toContain('Phones: iPhone, Pixel');
    expect(JSON.stringify(results)).not.toMatch(/wrong-secret|word(:|%3A)1/);
    expect(broker.messages).toEqual([]);
  });

  test('uses TLS with a private authority and a client certificate, and trusts no other', async () => {
    const folder = temporaryFolder();
    const file = (name, text) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    };
    const [server, client] = [selfSigned('broker'), selfSigned('pitwatch')];
    const broker = await started(new TestBroker(), { ...server, ca: client.cert, requestCert: true });
    const login = {
      mqttUrl: `mqtts://127.0.0.1:${broker.port}`,
      mqttUsername: 'addons',
      mqttPassword: broker.password,
    };
    const own = { mqttCertFile: file('cert', client.cert), mqttKeyFile: file('key', client.key) };
    const mqttCaFile = file('ca', server.cert);
    const codeWith = async (flags) => (await check({ ...login, ...flags })).mqtt.code;

    expect(await codeWith({ ...own, mqttCaFile })).toBe('ok');
    expect(await codeWith({ mqttCaFile })).not.toBe('ok');
    expect(await codeWith(own)).toBe('bad_certificate');
    expect(await codeWith({ mqttCaFile: file('text', 'hello') })).toBe('bad_certificate');
    expect(await codeWith({ mqttCaFile: join(folder, 'missing') })).toBe('bad_certificate');
  });
});
