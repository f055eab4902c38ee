import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import proxyAddress from 'proxy-addr';
import type { Clock } from '../common/clock.ts';
import { type Message, msg } from '../locales/message.ts';
import type { Settings } from '../settings/settings.ts';
import { LIMITS } from './limits.ts';
import { RateLimit } from './rate-limit.ts';

/** Who may use one port. */
export interface AccessPolicy {
  /** Why this request gets nothing at all, not even the page. */
  forbiddenReason(request: IncomingMessage): Message | null;
  /** Whether it may use the API. Throws a `Refusal` after too many wrong tokens. */
  signedIn(request: IncomingMessage): boolean;
  /** Whether a WebSocket that has not signed in may still read. */
  mayWatch(request: IncomingMessage): boolean;
  /** The key that rate limits are counted by: an address, or behind ingress a user. */
  client(request: IncomingMessage): string;
}

export const isLoopback = (host: string): boolean => /^((.+\.)?localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);

const socketAddress = ({ socket }: IncomingMessage): string => (socket.remoteAddress ?? '').replace(/^::ffff:/, '');
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const parseUrl = (text: string): URL | null => (URL.canParse(text) ? new URL(text) : null);

export function offeredTokens({ headers, url }: IncomingMessage): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  const query = new URLSearchParams(url?.replace(/^[^?]*/, '')).get('token');
  return [bearer, query].filter((token) => typeof token === 'string');
}

/** Home Assistant has done the login. Other add-ons could forge its headers, so only the source address counts. */
export function ingressAccess({ ingressSource }: Settings): AccessPolicy {
  return {
    forbiddenReason: (request) => (socketAddress(request) === ingressSource ? null : msg('refusal.access.ingressOnly')),
    signedIn: () => true,
    mayWatch: () => false,
    client: ({ headers }) => `user ${headers['x-remote-user-id'] ?? ''}`,
  };
}

export function directAccess(settings: Settings, clock: Clock): AccessPolicy {
  const { sessionToken, corsOrigin, bindAddress } = settings;
  const allowedHosts = settings.allowedHosts.map((host) => host.toLowerCase().replace(/:\d+$/, ''));
  const trusted = proxyAddress.compile(settings.trustedProxies);
  const failures = new RateLimit(clock, LIMITS.failedSignInsPerMinute, 'refusal.rateLimit.wrongTokens');
  const client = (request: IncomingMessage): string => proxyAddress(request, trusted) ?? '';

  const fromAnotherSite = ({ headers: { host = '', origin } }: IncomingMessage): Message | null => {
    const own = parseUrl(`http://${host}`);
    // DNS rebinding: a site can point its own host name at loopback, and would then pass the origin check.
    if (isLoopback(bindAddress) && own && !isLoopback(own.hostname) && !allowedHosts.includes(own.hostname)) {
      return msg('refusal.access.unknownHost', { host: own.hostname });
    }
    if (origin === undefined || origin === corsOrigin || corsOrigin === '*') return null;
    const page = parseUrl(origin);
    const isOwn = page && (page.host === own?.host || allowedHosts.includes(page.hostname));
    return isOwn ? null : msg('refusal.access.otherSite');
  };

  const signedIn = (request: IncomingMessage): boolean => {
    if (sessionToken === null) return true;
    const offered = offeredTokens(request);
    if (offered.length === 0) return false;
    failures.check(client(request));
    if (offered.some((token) => timingSafeEqual(digest(token), digest(sessionToken)))) return true;
    failures.take(client(request));
    return false;
  };

  return {
    forbiddenReason: (request) => (sessionToken === null ? fromAnotherSite(request) : null),
    signedIn,
    mayWatch: (request) => settings.allowUnauthedWs && fromAnotherSite(request) === null,
    client,
  };
}
