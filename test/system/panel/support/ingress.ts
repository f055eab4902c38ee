import { createServer, request as forward } from 'node:http';
import { onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { listen } from '../../../home-assistant/support/ports.ts';

const PREFIX = '/api/hassio_ingress/Tok3n-of_the-add-on';
const COOKIE = 'ingress_session=valid';

/** As Home Assistant's page: the user's language and theme on the root, and the add-on in a frame. */
const hostPage = (language) => `<!doctype html>
<html lang="${language}" style="--primary-background-color: #fafafa; --card-background-color: white;
  --primary-text-color: #212121; --secondary-text-color: #727272; --primary-color: #03a9f4">
<title>Home Assistant</title><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<body style="margin: 0"><iframe title="Pitwatch" src="${PREFIX}/" style="display: block; width: 100%; height: 100vh; border: 0"></iframe>`;

/** Behaves as ingress does towards a page. The host name is not loopback's, so the page is no secure context. */
export async function startIngress(port, language = 'en') {
  const sockets = new WebSocketServer({ noServer: true });
  const ingress = {
    url: '',
    /** Passes nothing on and closes nothing, as when the network has gone. */
    frozen: false,
    /** Requests that left the add-on's prefix, and so would have gone to Home Assistant itself. */
    strays: [],
  };
  const inside = ({ url, headers }) => (headers.cookie?.includes(COOKIE) ? url.slice(PREFIX.length) : null);
  const added = { 'x-ingress-path': PREFIX, 'x-hass-source': 'core.ingress', 'x-remote-user-id': 'cook' };

  const server = createServer((request, response) => {
    if (request.url === '/') {
      const headers = {
        'content-type': 'text/html',
        'set-cookie': `${COOKIE}; Path=/api/hassio_ingress/; SameSite=Strict`,
      };
      return response.writeHead(200, headers).end(hostPage(language));
    }
    if (!request.url.startsWith(`${PREFIX}/`)) {
      ingress.strays.push(request.url);
      return response.writeHead(404).end();
    }
    const path = inside(request);
    if (path === null) return response.writeHead(401).end('401: Unauthorized');
    const down = () => response.writeHead(502).end('502: Bad Gateway');
    if (ingress.frozen) return down();
    const options = {
      host: '127.0.0.1',
      port,
      path,
      method: request.method,
      headers: { ...request.headers, ...added },
    };
    const onward = forward(options, (reply) => {
      const type = reply.headers['content-type']?.split(';')[0];
      reply.pipe(response.writeHead(reply.statusCode, { ...reply.headers, ...(type && { 'content-type': type }) }));
    });
    request.pipe(onward.on('error', () => (response.headersSent ? response.destroy() : down())));
  });

  // The browser's side is accepted before the add-on is dialled.
  server.on('upgrade', (request, socket, head) =>
    sockets.handleUpgrade(request, socket, head, (browser) => {
      const addOn = new WebSocket(`ws://127.0.0.1:${port}${inside(request)}`, { headers: added });
      const opened = new Promise((resolve) => addOn.on('open', resolve));
      browser.on('message', (data) => opened.then(() => addOn.send(String(data))));
      addOn.on('message', (data) => ingress.frozen || browser.send(String(data)));
      for (const [one, other] of [
        [browser, addOn],
        [addOn, browser],
      ]) {
        one.on('error', () => {}).on('close', () => other.terminate());
      }
    }),
  );

  ingress.url = `http://homeassistant.test:${await listen(server)}/`;
  onTestFinished(() => {
    for (const client of sockets.clients) client.terminate();
    server.close().closeAllConnections();
  });
  return ingress;
}
