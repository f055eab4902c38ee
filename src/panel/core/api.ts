import { Channel } from '../../common/channel.ts';
import { SECOND } from '../../common/clock.ts';
import type { Message } from '../../locales/message.ts';
import { loadMoreTexts } from './language.ts';
import type { ProbeRef } from './names.ts';
import { serverText } from './server-text.ts';
import { Stored } from './stored.ts';
import { t } from './texts.ts';

type PanelCode = 'offline' | 'proxy_refused' | 'ingress_expired' | 'too_large' | 'unauthorized' | 'device_in_session';

const PROXY_CODES: Partial<Record<number, PanelCode>> = {
  400: 'proxy_refused',
  401: 'ingress_expired',
  413: 'too_large',
};
const TIMEOUT_MS = 30 * SECOND;

export const token = new Stored('token');
/** The server has asked for a token. */
export const refusedTokens = new Channel<void>();

export class ApiError extends Error {
  readonly code: string;
  /** The request's field that is at fault, as `value` for `targets.0.value`. The message does not name it. */
  readonly field: string | undefined;
  /** The whole of it, as `steps.1.minutes`. */
  readonly path: string | undefined;

  constructor(code: string, message: string, field?: string) {
    super(message);
    this.code = code;
    this.path = field;
    this.field = field?.match(/[a-z]\w*/gi)?.at(-1);
  }
}

/** For what the panel finds out by itself. */
export const panelError = (code: PanelCode): ApiError => new ApiError(code, t(`panel.error.${code}`));

interface ErrorReply {
  readonly error?: string;
  readonly code?: string;
  readonly field?: string;
  readonly text?: Message;
}

async function refusalOf({ error = '', code = 'internal', field, text }: ErrorReply): Promise<ApiError> {
  // For these two the panel has its own words, which say what to do on this page.
  if (code === 'unauthorized' || code === 'device_in_session') return panelError(code);
  if (!text && !error) return panelError('offline');
  await loadMoreTexts().catch(() => {});
  return new ApiError(code, serverText(text, field ? error.replace(`${field}: `, '') : error), field);
}

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** `path` is relative, since ingress serves the page under a prefix. A `timeoutMs` of `null` waits for ever. */
export async function request<Reply = unknown>(
  method: Method,
  path: string,
  body?: object,
  timeoutMs: number | null = TIMEOUT_MS,
): Promise<Reply> {
  const limit = new AbortController();
  const timer = timeoutMs === null ? undefined : setTimeout(() => limit.abort(), timeoutMs);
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
  if (!response || !reply) throw panelError(PROXY_CODES[response?.status ?? 0] ?? 'offline');
  if (response.ok) return reply;
  if (response.status === 401) refusedTokens.emit();
  throw await refusalOf(reply);
}

/** For a link or a socket, which can carry no header. */
export const signed = (path: string): string =>
  token.value ? `${path}${path.includes('?') ? '&' : '?'}token=${encodeURIComponent(token.value)}` : path;

export const cookPath = (id: string): string => `api/v1/cooks/${encodeURIComponent(id)}`;
export const foodPath = (id: string): string => `api/v1/cook/foods/${encodeURIComponent(id)}`;
export const pitPath = (id: string): string => `api/v1/cook/pits/${encodeURIComponent(id)}`;
export const memberPath = (address: string): string => `api/v1/cook/devices/${encodeURIComponent(address)}`;
export const devicePath = (address: string): string => `api/v1/devices/${encodeURIComponent(address)}`;
export const probePath = ({ address, probeIndex }: ProbeRef): string => `${devicePath(address)}/probes/${probeIndex}`;
