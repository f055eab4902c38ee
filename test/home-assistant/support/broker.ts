import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { Aedes } from 'aedes';
import { freePort, listen } from './ports.ts';

/** A real broker in this process. It forgets its retained messages when it stops. */
export class TestBroker {
  username = 'addons';
  password = 'p@ss/word:1';
  port;
  /** Everything that clients have published, over all its lives. */
  messages = [];
  retained = new Map();
  /** Sees what clients send as it arrives, before the broker works on it. */
  onBytes = (_bytes) => {};
  #aedes;
  #server;
  #sockets = new Set();

  /** `tls` are the options of a TLS server. */
  async start(tls) {
    this.port ??= await freePort();
    this.#aedes = await Aedes.createBroker({
      authenticate: (_, username, password, done) =>
        done(null, username === this.username && String(password) === this.password),
    });
    this.#aedes.on('publish', ({ topic, payload, retain }) => {
      if (topic.startsWith('$SYS')) return;
      this.messages.push({ topic, payload: String(payload), retain });
      if (retain && payload.length > 0) this.retained.set(topic, String(payload));
      else if (retain) this.retained.delete(topic);
    });
    const handle = (socket) => {
      this.#sockets.add(socket.setNoDelay());
      this.#aedes.handle(socket);
      socket.on('data', (bytes) => this.onBytes(bytes));
    };
    this.#server = tls ? createTlsServer(tls, handle) : createServer(handle);
    await listen(this.#server, this.port);
    return this;
  }

  /** Cuts every connection without a goodbye. */
  dropClients() {
    for (const socket of this.#sockets) socket.destroy();
    this.#sockets.clear();
  }

  async stop() {
    if (!this.#server?.listening) return;
    this.#server.close();
    await new Promise((resolve) => this.#aedes.close(resolve));
    this.dropClients();
    this.retained.clear();
  }

  publish(topic, payload, retain = false) {
    return new Promise((resolve) => this.#aedes.publish({ topic, payload, retain, qos: 1 }, resolve));
  }

  /** The retained message of a topic, parsed. */
  json = (topic) => JSON.parse(this.retained.get(topic) ?? 'null');
  payloadsOn = (topic) => this.messages.filter((message) => message.topic === topic).map(({ payload }) => payload);
}
