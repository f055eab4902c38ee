import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Joins loopback ports on the two sides of a message channel, so that the virtual machine needs no network. */
export class Tunnels {
  #send;
  #sockets = new Map();

  constructor(send) {
    this.#send = send;
  }

  /** Passes connections to `port` here on to `farPort` on the other side. Gives the port. */
  async listen(port, farPort) {
    const server = createServer((socket) => {
      const id = randomUUID();
      this.#send({ kind: 'dial', id, port: farPort });
      this.#carry(id, socket);
    });
    await once(server.listen(port, '127.0.0.1').unref(), 'listening');
    return server.address().port;
  }

  receive({ kind, id, port, data }) {
    if (kind === 'dial') this.#carry(id, connect(port, '127.0.0.1'));
    else if (kind === 'data') this.#sockets.get(id)?.write(data);
    else if (kind === 'close') this.#sockets.get(id)?.end();
  }

  #carry(id, socket) {
    this.#sockets.set(id, socket.setNoDelay());
    socket.on('data', (data) => this.#send({ kind: 'data', id, data }));
    socket.on('error', () => {});
    socket.on('close', () => {
      this.#sockets.delete(id);
      this.#send({ kind: 'close', id });
    });
  }
}
