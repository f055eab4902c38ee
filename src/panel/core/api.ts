import { Channel } from '../../common/channel.ts';
import { SECOND } from '../../common/clock.ts';
import type { ProbeRef } from './names.ts';
import { Stored } from './stored.ts';
import { locale, texts } from './texts.ts';

const t = texts({
  offline: [
    'Pitwatch does not answer. Check the connection and try again.',
    'Pitwatch antwortet nicht. Prüfe die Verbindung und versuche es erneut.',
  ],
  ingress_expired: [
    'The Home Assistant session has run out. Reload the page.',
    'Die Sitzung von Home Assistant ist abgelaufen. Lade die Seite neu.',
  ],
  proxy_refused: [
    'Home Assistant refused this request. Try other words.',
    'Home Assistant hat diese Anfrage abgelehnt. Versuche andere Worte.',
  ],
  too_large: [
    'That is too much at once. Send fewer or smaller files.',
    'Das ist zu viel auf einmal. Sende weniger oder kleinere Dateien.',
  ],
  unauthorized: ['That token is wrong.', 'Dieses Token ist falsch.'],
  rate_limited: ['Too many tries. Wait a minute.', 'Zu viele Versuche. Warte eine Minute.'],
  no_devices: [
    'No thermometer is connected. Switch one on first.',
    'Kein Thermometer ist verbunden. Schalte zuerst eines ein.',
  ],
  no_active_session: ['No cook is running.', 'Es läuft kein Garvorgang.'],
  session_active: ['A cook is running. End it first.', 'Ein Garvorgang läuft. Beende ihn zuerst.'],
  session_not_found: ['This cook does not exist, or was deleted.', 'Diesen Garvorgang gibt es nicht oder nicht mehr.'],
  device_in_session: [
    "Take the device out of the running cook first, with the pencil beside the cook's name.",
    'Nimm das Gerät zuerst aus dem laufenden Garvorgang, mit dem Stift neben dessen Namen.',
  ],
  device_not_found: ['Pitwatch knows no such device.', 'Pitwatch kennt dieses Gerät nicht.'],
  alert_not_found: ['This alarm is over.', 'Dieser Alarm ist vorbei.'],
  timer_not_found: ['This probe has no timer.', 'Dieser Fühler hat keinen Timer.'],
  timer_completed: ['The timer has finished. Reset it first.', 'Der Timer ist abgelaufen. Setze ihn zuerst zurück.'],
  internal: [
    'Something went wrong in Pitwatch. Its log says what.',
    'In Pitwatch ist etwas schiefgegangen. Näheres steht im Protokoll.',
  ],
});

/** For codes whose cause is only in the server's English message. */
const GERMAN_LEADS: Partial<Record<string, string>> = {
  invalid_payload: 'Ungültige Eingabe',
  device_failed: 'Das Gerät hat den Befehl nicht ausgeführt',
  invalid_action: 'Das geht hier nicht',
  not_found: 'Nicht gefunden',
  unreadable_file: 'Die Datei ist nicht lesbar',
  unavailable: 'Zurzeit nicht möglich',
};

const PROXY_CODES: Partial<Record<number, string>> = { 400: 'proxy_refused', 401: 'ingress_expired', 413: 'too_large' };
const PATIENCE_MS = 30 * SECOND;

export const token = new Stored('token');
/** The server has asked for a token. */
export const refusedTokens = new Channel<void>();

export class ApiError extends Error {
  readonly code: string;
  /** Of the request, if one was at fault. The message names it too. */
  readonly field: string | undefined;

  constructor(code: string, message = code, field?: string) {
    const lead = locale.language === 'de' && GERMAN_LEADS[code];
    super(t.find(code) ?? (lead ? `${lead} (${message})` : message));
    this.code = code;
    this.field = field;
  }
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** `path` is relative, since ingress serves the page under a prefix. A `patienceMs` of `null` waits for ever. */
export async function request<Reply = unknown>(
  method: Method,
  path: string,
  body?: object,
  patienceMs: number | null = PATIENCE_MS,
): Promise<Reply> {
  const limit = new AbortController();
  const timer = patienceMs === null ? undefined : setTimeout(() => limit.abort(), patienceMs);
  const isJson = body !== undefined && !(body instanceof Blob || body instanceof FormData);
  const response = await fetch(path, {
    method,
    headers: {
      ...(token.value && { Authorization: `Bearer ${token.value}` }),
      ...(isJson && { 'Content-Type': 'application/json' }),
    },
    body: isJson ? JSON.stringify(body) : (body as BodyInit | undefined),
    signal: limit.signal,
  }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  clearTimeout(timer);
  // What is not JSON comes from a proxy, not from Pitwatch.
  if (!response || !reply) throw new ApiError(PROXY_CODES[response?.status ?? 0] ?? 'offline');
  if (response.ok) return reply;
  if (response.status === 401) refusedTokens.emit();
  throw new ApiError(reply.code ?? 'internal', reply.error, reply.field);
}

/** For a link or a socket, which can carry no header. */
export const signed = (path: string): string =>
  token.value ? `${path}${path.includes('?') ? '&' : '?'}token=${encodeURIComponent(token.value)}` : path;

export const cookPath = (id: string): string => `api/v1/cooks/${encodeURIComponent(id)}`;
export const memberPath = (address: string): string => `api/v1/cook/devices/${encodeURIComponent(address)}`;
export const devicePath = (address: string): string => `api/v1/devices/${encodeURIComponent(address)}`;
export const probePath = ({ address, probeIndex }: ProbeRef): string => `${devicePath(address)}/probes/${probeIndex}`;
