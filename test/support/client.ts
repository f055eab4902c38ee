import { once } from 'node:events';
import { WebSocket } from 'ws';

/** Calls the REST API at `url`. Every call gives `{ status, headers, text, json }`. */
export function restClient(url, headers = {}) {
  const call = async (method, path, body?) => {
    const response = await fetch(url + path, {
      method,
      // Compressing and inflating would take much of a test's time. test/api/compression.test.ts covers them.
      headers: { 'Accept-Encoding': 'identity', ...headers },
      body: body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    return { status: response.status, headers: response.headers, text, json: isJson ? JSON.parse(text) : undefined };
  };
  const using = (method) => (path, body?) => call(method, path, body);
  return {
    call,
    get: using('GET'),
    post: using('POST'),
    put: using('PUT'),
    patch: using('PATCH'),
    delete: using('DELETE'),
  };
}

/** A WebSocket client that keeps every message. */
export async function openSocket(url, options = {}, query = '') {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws${query}`, options);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  socket.on('error', () => {});
  let requests = 0;

  /** The first matching message, among those received so far or later. */
  const until = async (matches) => {
    for (let seen = 0; ; seen++) {
      while (seen === messages.length) await once(socket, 'message');
      if (matches(messages[seen])) return messages[seen];
    }
  };
  const request = (type, payload: unknown = {}) => {
    const requestId = `request-${++requests}`;
    socket.send(JSON.stringify({ v: 2, type, requestId, payload }));
    return until((message) => message.requestId === requestId && message.type !== 'history_chunk');
  };
  /** The payloads of this type that the server has sent so far. The round trip waits for those still under way. */
  const received = async (type) => {
    await request('status_request');
    return messages.filter((message) => message.type === type).map(({ payload }) => payload);
  };
  return { socket, messages, until, request, received };
}
