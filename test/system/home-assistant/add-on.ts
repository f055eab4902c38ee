import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { freePort } from '../../home-assistant/support/ports.ts';
import { lastingFolder } from '../../support/folders.ts';
import { ROOT } from '../../support/program.ts';
import { Program } from './programs.ts';

/** The built program, started as the Supervisor starts it. The demo supplies the thermometers. */
export class AddOn extends Program {
  port;
  #folder = lastingFolder();
  #supervisor;
  #ingressSource;

  constructor(supervisor, ingressSource = '127.0.0.1') {
    super();
    this.#supervisor = supervisor;
    this.#ingressSource = ingressSource;
  }

  async start() {
    this.port ??= await freePort();
    const { options } = parse(readFileSync(join(ROOT, 'config.yaml'), 'utf8'));
    writeFileSync(
      join(this.#folder.path, 'options.json'),
      JSON.stringify({ ...options, demo: true, poll_interval: 5 }),
    );
    this.launch(process.execPath, [join(ROOT, 'dist/pitwatch.js')], {
      env: {
        SUPERVISOR_TOKEN: this.#supervisor.token,
        PITWATCH_SUPERVISOR_URL: this.#supervisor.url,
        PITWATCH_OPTIONS_FILE: join(this.#folder.path, 'options.json'),
        PITWATCH_DB_PATH: join(this.#folder.path, 'pitwatch.db'),
        PITWATCH_BIND_ADDRESS: '127.0.0.1',
        PITWATCH_INGRESS_PORT: String(this.port),
        PITWATCH_INGRESS_SOURCE: this.#ingressSource,
      },
    });
    await this.ready(async () =>
      expect((await fetch(`http://127.0.0.1:${this.port}/health`)).status).toBeLessThan(500),
    );
  }

  async rest(path, method = 'GET') {
    const response = await fetch(`http://127.0.0.1:${this.port}${path}`, { method });
    expect(response.status).toBeLessThan(300);
    return response.status === 204 ? null : response.json();
  }

  async remove() {
    await this.stop('SIGKILL');
    this.#folder.remove();
  }
}
