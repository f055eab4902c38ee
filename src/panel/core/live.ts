import type { StateJson } from '../../api/views/state.ts';
import { Channel } from '../../common/channel.ts';
import { SECOND } from '../../common/clock.ts';
import { ApiError, refusedTokens, request, signed } from './api.ts';
import { display } from './format.ts';

/** The server sends a heartbeat every 10 s. Without this limit a dead socket can look open for ever, as behind ingress. */
const SILENCE_MS = 25 * SECOND;
/** A phone that wakes up has missed a heartbeat if it has heard nothing for this long. */
const MISSED_HEARTBEAT_MS = 12 * SECOND;
const MAX_PAUSE_MS = 5 * SECOND;

export type ConnectionState = 'connecting' | 'live' | 'lost' | 'signed_out';

/** The page's copy of the server's state, and the connection that keeps it current. */
class Live {
  readonly changes = new Channel<void>();
  /** Every second while the page can be seen, for what shows a time. */
  readonly ticks = new Channel<void>();
  state: StateJson | null = null;
  connection: ConnectionState = 'connecting';
  /** Why the last try to connect failed. `null` if there was just no answer. */
  connectionError: string | null = null;
  /** By the server's clock. */
  heardAt = 0;
  #clockOffset = 0;
  #socket: WebSocket | null = null;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #attempt = 0;
  #failures = 0;

  /** The server's time, since a phone's clock can differ. */
  now(): number {
    return Date.now() + this.#clockOffset;
  }

  start(): void {
    refusedTokens.listen(() => this.#drop('signed_out'));
    const wake = (): void => {
      if (document.hidden || this.connection === 'signed_out' || this.connection === 'connecting') return;
      if (this.connection === 'lost' || this.now() - this.heardAt > MISSED_HEARTBEAT_MS) void this.connect();
    };
    document.addEventListener('visibilitychange', wake);
    addEventListener('online', wake);
    addEventListener('offline', () => this.connection === 'live' && void this.connect());
    setInterval(() => document.hidden || this.ticks.emit(), SECOND);
    void this.connect();
  }

  async connect(): Promise<void> {
    this.#drop(this.state || this.connection === 'lost' ? 'lost' : 'connecting');
    const attempt = this.#attempt;
    // A socket that is refused does not say why, so a request goes first.
    const error = await request('GET', 'api/v1/health', undefined, SILENCE_MS).then(
      () => null,
      (reason: Error) => reason,
    );
    if (attempt !== this.#attempt) return;
    this.connectionError = error instanceof ApiError && error.code !== 'offline' ? error.message : null;
    if (error) this.#retry();
    else this.#open();
  }

  #open(): void {
    const socket = new WebSocket(new URL(signed('ws'), location.href).href.replace(/^http/, 'ws'));
    this.#socket = socket;
    socket.onopen = () => socket.send(JSON.stringify({ v: 2, type: 'subscribe_request', requestId: 'panel' }));
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => this.#retry();
    this.#expectMessage();
  }

  #receive({ type, ts, payload }: { type: string; ts: string; payload: StateJson }): void {
    if (type !== 'state') return;
    const before = this.state;
    this.state = { ...before, ...payload };
    // After an update, the files that this page would go on to load are gone.
    if (before && before.server.version !== this.state.server.version) location.reload();
    this.heardAt = Date.parse(ts);
    this.#clockOffset = this.heardAt - Date.now();
    this.#failures = 0;
    this.connection = 'live';
    display.unit = this.state.home.unit;
    this.#expectMessage();
    this.changes.emit();
  }

  #expectMessage(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#retry(), SILENCE_MS);
  }

  #retry(): void {
    this.#drop('lost');
    this.#timer = setTimeout(() => this.connect(), Math.min(250 * 2 ** this.#failures++, MAX_PAUSE_MS));
  }

  #drop(connection: ConnectionState): void {
    clearTimeout(this.#timer);
    this.#attempt++;
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.#socket = null;
    this.connection = connection;
    this.changes.emit();
  }
}

export const live = new Live();
