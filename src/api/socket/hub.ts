import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { type Cancel, every, SECOND } from '../../common/clock.ts';
import { messageOf } from '../../common/errors.ts';
import { english } from '../../locales/catalogue.ts';
import type { AccessPolicy } from '../access.ts';
import type { ApiContext } from '../context.ts';
import { startBroadcasts } from '../igrill/broadcasts.ts';
import { igrillRequests } from '../igrill/requests.ts';
import { LIMITS } from '../limits.ts';
import type { RateLimit } from '../rate-limit.ts';
import { Client, envelope, frameOf } from './client.ts';
import { type RequestHandler, Requests } from './requests.ts';
import { StateFeed } from './state-feed.ts';

const PING_MS = 30 * SECOND;

/** All WebSocket clients, whichever port they came in by. */
export class Hub {
  readonly #server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: LIMITS.messageBytes,
    // A text frame that is not UTF-8 gets an error like any other bad input, instead of closing the socket.
    skipUTF8Validation: true,
    // Compressing a reading once for each client would cost more than sending it.
    perMessageDeflate: { serverNoContextTakeover: true, clientNoContextTakeover: true, threshold: 16 * 1024 },
  });
  readonly #context: ApiContext;
  readonly #clients = new Set<Client>();
  readonly #feed: StateFeed;
  readonly #requests: Requests;
  readonly #subscriptions: Cancel[];
  #stopped = false;

  constructor(context: ApiContext, commands: RateLimit) {
    this.#context = context;
    this.#feed = new StateFeed(context);
    const subscribe: RequestHandler = { control: false, answer: (_payload, client) => [this.#feed.subscribe(client)] };
    const handlers = new Map([...igrillRequests(context), ['subscribe_request', subscribe]]);
    this.#requests = new Requests(context, handlers, commands);
    this.#subscriptions = [
      ...startBroadcasts(context, (type, payload, seq) => this.#broadcast(type, payload, seq)),
      every(context.clock, PING_MS, () => {
        for (const client of this.#clients) client.ping();
      }),
    ];
  }

  upgrade(access: AccessPolicy, request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: number, text: string): void => {
      const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${Buffer.byteLength(text)}`;
      socket
        .on('error', () => {})
        .end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${text}`, () => socket.destroy());
    };
    const admit = (mayControl: boolean): void => {
      if (!mayControl && !access.mayWatch(request)) refuse(401, 'unauthorized');
      else if (this.#clients.size >= LIMITS.sockets) refuse(503, `There are already ${LIMITS.sockets} clients`);
      else {
        const address = access.client(request);
        this.#server.handleUpgrade(request, socket, head, (opened) =>
          this.#serve(opened, new Client(opened, socket, address, mayControl)),
        );
      }
    };
    const reason = access.forbiddenReason(request);
    if (reason) refuse(403, english(reason));
    else if (request.url?.split('?')[0] !== '/ws') refuse(404, 'The WebSocket is at /ws');
    else {
      try {
        admit(access.signedIn(request));
      } catch (error) {
        refuse(429, messageOf(error));
      }
    }
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of this.#subscriptions) cancel();
    this.#feed.stop();
    for (const client of this.#clients) client.close();
  }

  #serve(socket: WebSocket, client: Client): void {
    const log = this.#context.logs.of('ws');
    log.debug(`${client.address} connected`);
    this.#clients.add(client);
    // Requests are answered in order, and no more are read while one waits.
    let queue = Promise.resolve();
    let waiting = 0;
    socket.on('message', (frame: Buffer) => {
      if (++waiting > 1) socket.pause();
      queue = queue.then(async () => {
        if (!this.#stopped) await this.#requests.answer(frame, client);
        if (--waiting === 0) socket.resume();
      });
    });
    socket.on('error', (error) => log.debug(`${client.address}: ${error.message}`));
    socket.on('close', () => {
      log.debug(`${client.address} disconnected`);
      // What it sent before it left is still carried out.
      queue = queue.then(() => {
        this.#clients.delete(client);
        this.#feed.unsubscribe(client);
      });
    });
  }

  /** Only a reading has a `seq`, and only a reading may be skipped. */
  #broadcast(type: string, payload: object, seq?: number): void {
    if (this.#clients.size === 0) return;
    const message = envelope(this.#context.clock, type, payload, { seq });
    const frame = frameOf(message);
    for (const client of this.#clients) if (seq === undefined || !client.isBehind) client.send(message, frame);
  }
}
