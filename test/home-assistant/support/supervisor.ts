import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import WebSocket, { WebSocketServer } from 'ws';
import { listen } from './ports.ts';

/** Stands in for the Supervisor, which needs Docker: its REST calls for add-ons, and its WebSocket proxy to Core. */
export class StandInSupervisor {
  token = 'supervisor-token';
  slug = 'a0d7b954_pitwatch';
  watchdog = false;
  /** `{ port, username, password }` while a broker add-on runs. */
  broker = null;
  /** `{ url, token }` of Home Assistant. */
  core = null;
  requests = [];
  url;
  #sockets = new WebSocketServer({ noServer: true });
  #server = createServer((request, response) => this.#answer(request, response)).on('upgrade', (...upgrade) =>
    this.#proxy(...upgrade),
  );

  async start() {
    this.url = `http://127.0.0.1:${await listen(this.#server)}`;
    return this;
  }

  stop() {
    for (const client of this.#sockets.clients) client.terminate();
    this.#server.close().closeAllConnections();
  }

  async #answer(request, response) {
    const route = `${request.method} ${request.url}`;
    this.requests.push(route);
    const send = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const ok = (data) => send(200, { result: 'ok', data });

    if (request.headers.authorization !== `Bearer ${this.token}`) return response.writeHead(403).end('403: Forbidden');
    if (route === 'GET /addons/self/info') return ok({ slug: this.slug, watchdog: this.watchdog });
    if (route === 'GET /services/mqtt') {
      if (!this.broker) return send(400, { result: 'error', message: 'Service not enabled' });
      const { port, username, password } = this.broker;
      return ok({ host: '127.0.0.1', port, ssl: false, protocol: '3.1.1', username, password });
    }
    if (route === 'POST /addons/self/options') {
      const { watchdog = this.watchdog, ...others } = await json(request);
      if (Object.keys(others).length) return send(400, { result: 'error', message: 'Only the watchdog is played' });
      this.watchdog = watchdog;
      return ok({});
    }
    response.writeHead(403).end('403: Forbidden');
  }

  async #proxy(request, socket, head) {
    socket.on('error', () => {});
    const config = await this.#coreConfig();
    if (!/^\/core(\/api)?\/websocket$/.test(request.url) || config?.state !== 'RUNNING') {
      return socket.end('HTTP/1.1 502 Bad Gateway\r\n\r\n');
    }
    this.#sockets.handleUpgrade(request, socket, head, (client) => {
      client.on('error', () => {});
      client.send(JSON.stringify({ type: 'auth_required', ha_version: config.version }));
      client.once('message', (auth) => {
        if (JSON.parse(auth).access_token !== this.token) {
          client.send(JSON.stringify({ type: 'auth_invalid', message: 'Invalid access' }));
          return client.close();
        }
        // As the real one does, it accepts the add-on before it has dialled Core.
        client.send(JSON.stringify({ type: 'auth_ok', ha_version: config.version }));
        this.#relay(client);
      });
    });
  }

  async #coreConfig() {
    if (!this.core) return null;
    const headers = { authorization: `Bearer ${this.core.token}` };
    return fetch(`${this.core.url}/api/config`, { headers })
      .then((response) => response.json())
      .catch(() => null);
  }

  #relay(client) {
    const core = new WebSocket(`${this.core.url.replace('http', 'ws')}/api/websocket`);
    const signedIn = once(core, 'message').then(async () => {
      core.send(JSON.stringify({ type: 'auth', access_token: this.core.token }));
      await once(core, 'message');
      core.on('message', (data) => client.send(String(data)));
    });
    signedIn.catch(() => {});
    client.on('message', (data) => signedIn.then(() => core.send(String(data))).catch(() => {}));
    client.on('close', () => core.terminate());
    core.on('close', () => client.close()).on('error', () => {});
  }
}
