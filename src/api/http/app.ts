import { join } from 'node:path';
import { constants } from 'node:zlib';
import compression from 'compression';
import express, {
  type ErrorRequestHandler,
  type Express,
  type Request,
  type RequestHandler,
  type Response,
} from 'express';
import { Refusal, textOf } from '../../common/errors.ts';
import type { Log } from '../../common/log.ts';
import { english } from '../../locales/catalogue.ts';
import { msg } from '../../locales/message.ts';
import { type AccessPolicy, offeredTokens } from '../access.ts';
import type { ApiContext } from '../context.ts';
import { isTooDeep, parse } from '../input.ts';
import { LIMITS } from '../limits.ts';
import type { RateLimit } from '../rate-limit.ts';
import { statusOf } from './errors.ts';
import { type Route, Streamed } from './route.ts';
import { sendStreamed } from './stream.ts';

/** Behind ingress the page shares Home Assistant's origin, so a script smuggled in would run as the user. */
const CONTENT_POLICY =
  "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

export interface Site {
  readonly routes: readonly Route[];
  readonly commands: RateLimit;
  /** Where the built panel lies. */
  readonly panelDir: string;
}

export function createHttpApp(
  { settings, logs }: ApiContext,
  access: AccessPolicy,
  { routes, commands, panelDir }: Site,
): Express {
  const log = logs.of('http');
  const app = express().disable('x-powered-by').disable('etag');
  app.use((request, response, next) => {
    // The query is left out, since it can hold the token.
    log.debug(`${request.method} ${request.path}`);
    setHeaders(response, settings.corsOrigin);
    const reason = access.forbiddenReason(request);
    if (reason) response.status(403).json({ error: english(reason), code: 'forbidden', text: reason });
    else if (request.method === 'OPTIONS') response.end();
    else next();
  });

  const thorough = compression({ level: 9, brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } } });
  const files = express.static(panelDir, { index: false, cacheControl: false });
  app.get('/', thorough, (_request, response) =>
    response.sendFile(join(panelDir, 'index.html'), { dotfiles: 'allow', cacheControl: false }),
  );
  app.all('/', allowOnly('GET'));
  app.use('/static', thorough, files);

  const quick = compression({ level: 1, brotli: { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } } });
  app.use('/api', quick, (request, response, next) => {
    if (access.signedIn(request)) return next();
    const text = msg(offeredTokens(request).length > 0 ? 'refusal.access.wrongToken' : 'refusal.access.needsToken');
    // The original server's clients get this exact word.
    response.status(401).json({ error: 'unauthorised', code: 'unauthorized', text });
  });
  for (const path of new Set(routes.map((route) => route.path))) {
    const here = routes.filter((route) => route.path === path);
    const endpoint = app.route(path.replace(/\{(\w+)\}/g, ':$1'));
    for (const route of here) endpoint[route.method](...handlersOf(route, access, commands));
    endpoint.all(allowOnly(here.map(({ method }) => method.toUpperCase()).join(', ')));
  }
  app.use((_request, response) => response.status(404).type('text').send('Not found'));
  return app.use(errorHandler(log));
}

const allowOnly =
  (methods: string): RequestHandler =>
  (_request, response) =>
    response.status(405).set('Allow', methods).type('text').send('Method not allowed');

function setHeaders(response: Response, corsOrigin: string | null): void {
  response.setHeader('Content-Security-Policy', CONTENT_POLICY);
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('Referrer-Policy', 'no-referrer');
  response.setHeader('Cache-Control', 'no-cache');
  if (corsOrigin === null) return;
  response.setHeader('Access-Control-Allow-Origin', corsOrigin);
  response.setHeader('Access-Control-Allow-Methods', 'GET, POST, PUT, OPTIONS, PATCH, DELETE');
  response.setHeader('Access-Control-Allow-Headers', 'Authorization, Content-Type');
}

/** Whatever the Content-Type: `curl -d` calls its JSON a form. */
const readBody = express.raw({ type: () => true, limit: LIMITS.bodyBytes });

function jsonOf({ body }: Request): unknown {
  let json: unknown;
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(body).trim();
    json = text === '' ? {} : JSON.parse(text);
  } catch {
    throw new Refusal('invalid_payload', msg('input.notJson'), 'body');
  }
  if (isTooDeep(json)) throw new Refusal('invalid_payload', msg('input.tooDeep', { max: LIMITS.nesting }), 'body');
  return json;
}

function handlersOf(route: Route, access: AccessPolicy, commands: RateLimit): RequestHandler[] {
  const answer: RequestHandler = async (request, response) => {
    const client = access.client(request);
    try {
      if (route.method !== 'get') commands.take(client);
      const query = route.query && parse(route.query, { ...request.query }, 'query');
      const body = route.body && parse(route.body, jsonOf(request), 'body');
      const reply = await route.handle({ params: request.params, query, body, client, request });
      if (reply instanceof Streamed) await sendStreamed(response, reply);
      else response.json(reply);
    } catch (error) {
      if (!(error instanceof Refusal) || response.headersSent) throw error;
      refuse(response, error, route.status?.(error.code));
    }
  };
  return route.body ? [readBody, answer] : [answer];
}

function refuse(response: Response, { message, code, field, text }: Refusal, status = statusOf(code)): void {
  response.status(status).json({ error: message, code, field, text });
}

const errorHandler =
  (log: Log): ErrorRequestHandler =>
  (error, request, response, _next) => {
    const { status, type } = error as Error & { status?: number; type?: string };
    if (error instanceof Refusal) return refuse(response, error);
    if (type === 'entity.too.large') {
      return refuse(response, new Refusal('invalid_payload', msg('input.maxBytes', { max: LIMITS.bodyBytes }), 'body'));
    }
    if (status === 404) return void response.status(404).type('text').send('Not found');
    if (status && status < 500 && !response.headersSent) {
      const text =
        error instanceof URIError
          ? msg('refusal.request.badAddress')
          : msg('refusal.request.unreadable', { cause: textOf(error) });
      return refuse(response, new Refusal('invalid_payload', text), status);
    }
    log.error({ err: error }, `${request.method} ${request.path} failed`);
    // Cutting the connection is the only way left to say that a download is not whole.
    if (response.headersSent) return void response.destroy();
    const text = msg('refusal.internal');
    response.status(500).json({ error: english(text), code: 'internal', text });
  };
