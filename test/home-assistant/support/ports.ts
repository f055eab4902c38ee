import { once } from 'node:events';
import { createServer } from 'node:net';

/** Listens on loopback and gives the port. */
export async function listen(server, port = 0) {
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return server.address().port;
}

const taken = new Set();

/**
 * A port for a server that starts later or restarts. It lies below the range that the system hands out by itself,
 * so no outgoing connection takes it while the server is down.
 */
export async function freePort() {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const server = createServer();
    if (taken.has(port) || !(await listen(server, port).catch(() => null))) continue;
    taken.add(port);
    await once(server.close(), 'close');
    return port;
  }
}
