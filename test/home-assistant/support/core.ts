import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { StandInBluetooth } from './bluetooth.ts';
import { freePort, listen } from './ports.ts';
import { StandInSensors } from './sensors.ts';

/** Stands in for the WebSocket API of Home Assistant Core. The system tests use the real one. */
export class StandInCore {
  token = 'long-lived-token';
  isAdmin = true;
  url;
  config = { version: '2026.12.2', state: 'RUNNING', language: 'en', unit_system: { temperature: '°F' } };
  notify = ['mobile_app_iphone', 'mobile_app_pixel', 'persistent_notification', 'send_message', 'telegram'];
  /** Notify services that answer with an error, and those that never answer. */
  failing = new Set();
  hanging = new Set();
  /** Takes messages and answers none, as a connection that has died without closing. */
  frozen = false;
  /** `{ service, title, message, data }` of every push that went through. */
  pushes = [];
  /** `{ type, data }` of every event that a client fired. */
  events = [];
  bluetooth = new StandInBluetooth();
  sensors = new StandInSensors();
  #port;
  #server;
  #sockets;

  async start() {
    this.#port ??= await freePort();
    this.url = `http://127.0.0.1:${this.#port}`;
    this.#server = createServer((_, response) => response.end(JSON.stringify(this.config)));
    this.#sockets = new WebSocketServer({ server: this.#server, path: '/api/websocket' });
    this.#sockets.on('connection', (socket) => this.#greet(socket));
    await listen(this.#server, this.#port);
    return this;
  }

  stop() {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#server.close().closeAllConnections();
  }

  fire(type, data = {}) {
    for (const socket of this.#sockets.clients) {
      const id = socket.subscriptions.get(type);
      if (id) socket.send(JSON.stringify({ id, type: 'event', event: { event_type: type, data } }));
    }
  }

  addNotifyService(service) {
    this.notify.push(service);
    this.fire('service_registered', { domain: 'notify', service });
  }

  press(push, title) {
    const { action } = push.data.actions.find((button) => button.title.startsWith(title));
    this.fire('mobile_app_notification_action', { action });
  }

  /** Returns once clients have heard all that was sent to them, and what they sent meanwhile has been heard. */
  async settle() {
    for (const socket of this.#sockets.clients) {
      if (socket.readyState !== socket.OPEN) continue;
      await new Promise<void>((resolve) => {
        const done = () => {
          socket.off('pong', done).off('close', done);
          resolve();
        };
        socket.on('pong', done).on('close', done).ping();
      });
    }
  }

  #greet(socket) {
    const send = (message) => socket.send(JSON.stringify(message));
    socket.subscriptions = new Map();
    socket.on('error', () => {});
    send({ type: 'auth_required', ha_version: this.config.version });
    socket.once('message', (auth) => {
      if (JSON.parse(auth).access_token !== this.token) {
        send({ type: 'auth_invalid', message: 'Invalid access token or password' });
        return socket.close();
      }
      send({ type: 'auth_ok', ha_version: this.config.version });
      socket.on('message', (data) => {
        const message = JSON.parse(data);
        const answer = !this.frozen && this.#answer(message, socket);
        if (answer) send({ id: message.id, type: 'result', ...answer });
      });
    });
  }

  #answer(message, socket) {
    const ok = (result = null) => ({ success: true, result });
    const refuse = (code, text) => ({ success: false, error: { code, message: text } });
    switch (message.type) {
      case 'ping':
        return { type: 'pong' };
      case 'get_config':
        return ok(this.config);
      case 'get_services':
        return ok({ notify: Object.fromEntries(this.notify.map((service) => [service, {}])) });
      case 'subscribe_events':
        if (!this.isAdmin && message.event_type.startsWith('mobile_app')) return refuse('unauthorized', 'Unauthorized');
        socket.subscriptions.set(message.event_type, message.id);
        return ok();
      case 'fire_event':
        this.events.push({ type: message.event_type, data: message.event_data });
        return ok();
      case 'call_service': {
        const { domain, service, service_data } = message;
        if (domain !== 'notify' || !this.notify.includes(service)) return refuse('not_found', 'Service not found');
        if (this.hanging.has(service)) return null;
        if (this.failing.has(service)) return refuse('home_assistant_error', 'not connected to local push');
        this.pushes.push({ service, ...service_data });
        return ok();
      }
      default:
        if (this.bluetooth.answer(message, socket) || this.sensors.answer(message, socket)) return null;
        return refuse('unknown_command', 'Unknown command.');
    }
  }
}
