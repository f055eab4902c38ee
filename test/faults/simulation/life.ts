import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { openSocket, restClient } from '../../support/client.ts';

/** The program in the checkout at `root`, which may be that of an earlier release. */
export async function programIn(root) {
  const files = ['app.ts', 'common/log.ts', 'radio/virtual.ts', 'settings/settings.ts'];
  return Object.assign({}, ...(await Promise.all(files.map((file) => import(join(root, 'src', file))))));
}

/** One run of the program, from its start to its crash, with a WebSocket client watching it. */
export class Life {
  alive = true;
  radio;
  rest;
  /** What the client has got, and not yet been taken. */
  messages = [];
  #app;
  #dbPath;

  async start({ program, clock, flags, random, onLog, subscribes }) {
    const { startApp, Logs, VirtualRadio, loadSettings } = program;
    // A dead program's timers never fire.
    const mortal = {
      now: () => clock.now(),
      elapsed: () => clock.elapsed(),
      after: (ms, action) => clock.after(ms, () => this.alive && action()),
    };
    const settings = loadSettings({ port: '0', bindAddress: '127.0.0.1', ...flags }, {});
    const logs = new Logs((line) => this.alive && onLog(line));
    this.#dbPath = flags.dbPath;
    this.radio = new VirtualRadio(mortal, 'test');
    this.#app = await startApp({ settings, clock: mortal, logs, adapter: this.radio, panelDir: '.', random });

    const url = `http://127.0.0.1:${this.#app.ports.direct}`;
    this.rest = restClient(url);
    // Compression runs on other threads, whose end the network cannot wait for.
    const client = await openSocket(url, { perMessageDeflate: false });
    await client.request(subscribes ? 'subscribe_request' : 'status_request');
    this.messages = client.messages;
  }

  /** Leaves what SIGKILL would: the files as they are at this instant, which go on as `nextDbPath`. */
  crash(nextDbPath) {
    this.alive = false;
    for (const ending of ['', '-wal']) {
      if (existsSync(this.#dbPath + ending)) copyFileSync(this.#dbPath + ending, nextDbPath + ending);
    }
  }

  /** After a crash, nothing that this does reaches the files or connections that go on. */
  async stop() {
    await this.#app?.stop();
    this.#app = null;
  }
}
