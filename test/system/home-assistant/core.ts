import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { createConnection, createLongLivedTokenAuth } from 'home-assistant-js-websocket';
import { expect } from 'vitest';
import WebSocket from 'ws';
import { stringify } from 'yaml';
import { freePort } from '../../home-assistant/support/ports.ts';
import { installCore, PYTHON } from './install-core.ts';
import { Program } from './programs.ts';

const ADDON = join(import.meta.dirname, '../../../addon');

/** A real Home Assistant Core on loopback, in a °F household, with our blueprints and dashboard installed. */
export class Core extends Program {
  username = 'cook';
  password = 'brisket-all-night';
  url;
  token;
  #tree;
  #folder;
  #connection;

  /** First start and onboarding. `configuration` is added to configuration.yaml, and `files` beside it by their paths. */
  async setUp(configuration = {}, files = {}) {
    this.#tree = await installCore();
    this.#folder = mkdtempSync(join(this.#tree, 'tmp/home-'));
    const port = await freePort();
    this.url = `http://127.0.0.1:${port}`;
    this.#writeConfiguration(port, configuration);
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.#folder, path)), { recursive: true });
      writeFileSync(join(this.#folder, path), text);
    }
    this.#launch();
    await this.ready(() => this.rest('/api/onboarding'), 240_000);
    await this.#onboard();
    await this.#connect();
  }

  async start() {
    this.#launch();
    await this.#connect();
  }

  stop(signal) {
    this.#connection?.close();
    return super.stop(signal);
  }

  async remove() {
    await this.stop('SIGKILL');
    if (this.#folder) rmSync(this.#folder, { recursive: true });
  }

  async rest(path, body) {
    const response = await fetch(this.url + path, {
      method: body ? 'POST' : 'GET',
      headers: this.token ? { authorization: `Bearer ${this.token}` } : {},
      body: body instanceof URLSearchParams ? body : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${path}: ${response.status} ${text}`);
    return text ? JSON.parse(text) : null;
  }

  command = (message) => this.#connection.sendMessagePromise(message);
  call = (action, data) => this.rest(`/api/services/${action.replace('.', '/')}`, data);
  entity = (id) => this.rest(`/api/states/${id}`);
  state = async (id) => (await this.entity(id)).state;

  /** Gives a list that fills with the data of such events until Core stops. */
  async record(eventType) {
    const events = [];
    await this.#connection.subscribeEvents((event) => events.push(event.data), eventType);
    return events;
  }

  async addMqtt({ port, username, password }) {
    const { flow_id } = await this.rest('/api/config/config_entries/flow', { handler: 'mqtt' });
    const result = await this.rest(`/api/config/config_entries/flow/${flow_id}`, {
      ...{ broker: '127.0.0.1', port, username, password },
      other_settings: { set_client_cert: false, set_ca_cert: 'off', transport: 'tcp' },
    });
    expect(result).toMatchObject({ type: 'create_entry' });
  }

  #writeConfiguration(port, configuration) {
    const household = { name: 'Home', unit_system: 'us_customary', time_zone: 'America/Chicago', country: 'US' };
    const dashboard = { mode: 'yaml', filename: 'dashboard.yaml', title: 'Barbecue' };
    const lovelace = { dashboards: { 'pitwatch-example': dashboard } };
    writeFileSync(
      join(this.#folder, 'configuration.yaml'),
      stringify({ homeassistant: household, mobile_app: {}, lovelace, ...configuration }),
    );
    cpSync(join(ADDON, 'blueprints'), join(this.#folder, 'blueprints/automation/pitwatch'), { recursive: true });
    cpSync(join(ADDON, 'dashboard.yaml'), join(this.#folder, 'dashboard.yaml'));

    mkdirSync(join(this.#folder, '.storage'));
    const store = (key, version, data) =>
      writeFileSync(join(this.#folder, '.storage', key), JSON.stringify({ key, version, data }));
    // An address given in YAML is only on trial: after five minutes Core would listen on every interface.
    store('http', 1, { server_host: ['127.0.0.1'], server_port: port });
    // These steps of onboarding would add weather, radio and speech from the internet.
    store('onboarding', 4, { done: ['core_config', 'analytics', 'integration'] });
    // The marketplace is always loaded, and fetches its catalogue unless its entry is disabled.
    const marketplace = { entry_id: 'marketplace', domain: 'marketplace', title: 'Marketplace', disabled_by: 'user' };
    store('core.config_entries', 1, { entries: [{ ...marketplace, version: 1, source: 'system', data: {} }] });
  }

  #launch() {
    const args = [
      '-m',
      'homeassistant',
      '--skip-pip',
      '--log-no-color',
      '-c',
      `/${relative(this.#tree, this.#folder)}`,
    ];
    this.launch('chroot', [this.#tree, PYTHON, ...args], { env: { PATH: process.env.PATH, LANG: 'C.UTF-8' } });
  }

  async #onboard() {
    const client_id = `${this.url}/`;
    const user = { name: 'Cook', username: this.username, password: this.password, language: 'en', client_id };
    const { auth_code: code } = await this.rest('/api/onboarding/users', user);
    const grant = new URLSearchParams({ grant_type: 'authorization_code', code, client_id });
    // It lasts 30 minutes, which is longer than the tests.
    this.token = (await this.rest('/auth/token', grant)).access_token;
  }

  async #connect() {
    await this.ready(async () => expect(await this.rest('/api/config')).toMatchObject({ state: 'RUNNING' }), 240_000);
    expect(await this.rest('/api/config')).toMatchObject({ recovery_mode: false });
    globalThis.WebSocket = WebSocket;
    this.#connection = await createConnection({ auth: createLongLivedTokenAuth(this.url, this.token) });
  }
}
