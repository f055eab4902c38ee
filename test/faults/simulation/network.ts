import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** The broker and the MQTT client pass a packet on through a few turns of the event loop. */
const QUIET_TURNS = 4;
const PATIENCE_MS = 30_000;

/**
 * Watches every TCP connection of this process, both of whose ends are in it. Virtual time moves only while no byte is
 * under way, so a run does not depend on how fast the machine is.
 */
export class Network {
  #clients = new Set();
  #servers = new Set();
  #closedPorts = new Set();
  #changes = 0;
  #settledAt = 0;
  #listeners = {
    'net.client.socket': ({ socket }) => this.#watch(socket, this.#clients),
    'net.server.socket': ({ socket }) => {
      this.#watch(socket, this.#servers);
      if (this.#closedPorts.has(socket.localPort)) socket.destroy();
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
    if (this.#activity() === this.#settledAt) return;
    const giveUpAt = performance.now() + PATIENCE_MS;
    for (let quiet = 0; quiet < QUIET_TURNS; ) {
      const before = this.#activity();
      await nextTurn();
      quiet = this.#isIdle() && this.#activity() === before ? quiet + 1 : 0;
      if (performance.now() > giveUpAt) throw new Error('The connections did not come to rest');
    }
    this.#settledAt = this.#activity();
  };

  /** Ends every connection without a goodbye. */
  cutAll() {
    for (const socket of [...this.#clients, ...this.#servers]) socket.destroy();
  }

  /** The server takes bytes and never sees them, as a machine that has lost power. New connections fail. */
  deafen(port) {
    this.#closedPorts.add(port);
    for (const socket of this.#servers) {
      if (socket.localPort !== port) continue;
      const push = socket.push.bind(socket);
      socket.push = (chunk) => chunk !== null || push(null);
    }
  }

  /** The port stays bound, so that no other program on this machine can take it meanwhile. */
  reopen(port) {
    this.#closedPorts.delete(port);
  }

  #watch(socket, side) {
    side.add(socket.setNoDelay());
    this.#changes++;
    socket.on('close', () => {
      side.delete(socket);
      this.#changes += 1 + socket.bytesRead + socket.bytesWritten;
    });
  }

  /** Grows with everything that happens. */
  #activity() {
    let sum = this.#changes;
    for (const side of [this.#clients, this.#servers]) {
      for (const socket of side) sum += socket.bytesRead + socket.bytesWritten + Number(socket.destroyed) / 2;
    }
    return sum;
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
