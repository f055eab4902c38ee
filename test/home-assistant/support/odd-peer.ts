import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { listen } from './ports.ts';

/** Sends `answer` for every request, and `greeting` on every WebSocket. It stops when the test ends. */
export async function oddPeer() {
  const peer = { answer: '', greeting: '', url: '' };
  const server = createServer((_, response) => response.end(peer.answer));
  new WebSocketServer({ server }).on('connection', (socket) => socket.on('error', () => {}).send(peer.greeting));
  onTestFinished(() => server.close().closeAllConnections());
  peer.url = `http://127.0.0.1:${await listen(server)}`;
  return peer;
}
