import { subscribe, unsubscribe } from 'node:diagnostics_channel';

/** The broker and the MQTT client pass a packet on through a few turns of the event loop. */
const QUIET_TURNS = 4;
const PATIENCE_MS = 30_000;

const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

/**
 * Watches every TCP connection of this process, both of whose ends are in it. Virtual time moves only while no byte is
 * under way, so a run does not depend on how fast the machine is.
 */
export class Network {
  #clients = new Set();
  #servers = new Set();
  /** What a port does to a new connection, where it does not take it. */
  #greetings = new Map();
  /** Grows with everything that happens. */
  #activity = 0;
  #settledAt = 0;
  #listeners = {
    'net.client.socket': ({ socket }) => this.#watch(socket, this.#clients),
    'net.server.socket': ({ socket }) => {
      this.#watch(socket, this.#servers);
      this.#greetings.get(socket.localPort)?.(socket);
    },
  };

  constructor() {
    for (const [name, listener] of Object.entries(this.#listeners)) subscribe(name, listener);
  }

  stop() {
    for (const [name, listener] of Object.entries(this.#listeners)) unsubscribe(name, listener);
  }

  /** Returns once all that was sent has been read, and has set off nothing more. */
  settle = async () => {
    await nextTurn();
    if (this.#activity === this.#settledAt) return;
    const giveUpAt = performance.now() + PATIENCE_MS;
    for (let quiet = 0; quiet < QUIET_TURNS; ) {
      const before = this.#activity;
      await nextTurn();
      quiet = this.#activity === before && (quiet > 0 || this.#isIdle()) ? quiet + 1 : 0;
      if (performance.now() > giveUpAt) throw new Error('The connections did not come to rest');
    }
    this.#settledAt = this.#activity;
  };

  /** Ends every connection without a goodbye. */
  cutAll() {
    for (const socket of [...this.#clients, ...this.#servers]) socket.destroy();
  }

  /** The server never again sees what comes over the connections that it has now. */
  deafen(port) {
    for (const socket of this.#servers) if (socket.localPort === port) deafen(socket);
  }

  /** New connections are `taken`, `refused` or `ignored`. The port stays bound, so that no other program can get it. */
  treatConnections(port, treatment) {
    this.#greetings.set(port, { refused: (socket) => socket.destroy(), ignored: deafen }[treatment]);
  }

  #watch(socket, side) {
    side.add(socket.setNoDelay());
    this.#activity++;
    for (const method of ['write', 'push', 'end', 'destroy']) {
      socket[method] = (...args) => {
        this.#activity++;
        return Object.getPrototypeOf(socket)[method].apply(socket, args);
      };
    }
    socket.on('close', () => {
      side.delete(socket);
      this.#activity++;
    });
  }

  #isIdle() {
    if (this.#clients.size !== this.#servers.size) return false;
    const servers = [...this.#servers];
    return [...this.#clients].every((client) => {
      if (client.readyState !== 'open' || client.destroyed) return false;
      const server = servers.find((end) => end.remotePort === client.localPort && end.localPort === client.remotePort);
      return (
        server?.readyState === 'open' &&
        server.bytesRead === client.bytesWritten &&
        client.bytesRead === server.bytesWritten
      );
    });
  }
}

function deafen(socket) {
  // An HTTP server reads past `push` until the socket has a listener.
  socket.on('data', () => {});
  const { push } = socket;
  socket.push = (chunk) => chunk !== null || push(null);
}
