import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { SetupError, textOf } from '../common/errors.ts';
import { type Message, msg } from '../locales/message.ts';
import { type AccessPolicy, directAccess, ingressAccess, isLoopback } from './access.ts';
import type { ApiContext } from './context.ts';
import { createHttpApp, type Site } from './http/app.ts';
import { withOpenApi } from './http/openapi.ts';
import type { Route } from './http/route.ts';
import { igrillRoutes } from './igrill/routes.ts';
import { LIMITS } from './limits.ts';
import { RateLimit } from './rate-limit.ts';
import { bridgeRoutes } from './routes/bridge.ts';
import { cookRoutes } from './routes/cook.ts';
import { deviceRoutes } from './routes/devices.ts';
import { foodRoutes } from './routes/foods.ts';
import { historyRoutes } from './routes/history.ts';
import { pitRoutes } from './routes/pits.ts';
import { presetRoutes } from './routes/presets.ts';
import { systemRoutes } from './routes/system.ts';
import { timerRoutes } from './routes/timers.ts';
import { transferRoutes } from './routes/transfer.ts';
import { Hub } from './socket/hub.ts';

export interface Api {
  /** `null` for a port that is not open. */
  readonly ports: { readonly direct: number | null; readonly ingress: number | null };
  stop(): Promise<void>;
}

const ROUTE_GROUPS = [
  igrillRoutes,
  cookRoutes,
  foodRoutes,
  pitRoutes,
  timerRoutes,
  historyRoutes,
  deviceRoutes,
  presetRoutes,
  bridgeRoutes,
  systemRoutes,
  transferRoutes,
];

export const allRoutes = (context: ApiContext): Route[] => withOpenApi(ROUTE_GROUPS.flatMap((group) => group(context)));

/** Serves REST, the WebSocket and the panel. */
export async function startApi(context: ApiContext, panelDir: string): Promise<Api> {
  const { settings, clock, logs } = context;
  const commands = new RateLimit(clock, LIMITS.commandsPerMinute, 'refusal.rateLimit.commands');
  const site: Site = { routes: allRoutes(context), commands, panelDir };
  const hub = new Hub(context, commands);
  const servers: Server[] = [];

  const listen = async (access: AccessPolicy, port: number): Promise<number> => {
    const server = createServer(createHttpApp(context, access, site));
    server.maxConnections = LIMITS.connections;
    server.on('upgrade', (request, socket, head) => hub.upgrade(access, request, socket, head));
    await once(server.listen(port, settings.bindAddress), 'listening').catch((error) => {
      throw new SetupError(cannotListen(error, settings.bindAddress, port));
    });
    server.on('error', (err) => logs.of('http').error({ err }, 'A connection could not be accepted'));
    servers.push(server);
    return (server.address() as AddressInfo).port;
  };
  const stop = async (): Promise<void> => {
    const closed = servers.map((server) => once(server.close(), 'close'));
    hub.stop();
    for (const server of servers) server.closeAllConnections();
    await Promise.all(closed);
  };

  try {
    const isAddon = settings.supervisorToken !== null;
    const ingress = isAddon ? await listen(ingressAccess(settings), settings.ingressPort) : null;
    const direct =
      !isAddon || settings.sessionToken ? await listen(directAccess(settings, clock), settings.port) : null;
    if (direct !== null && !settings.sessionToken && !isLoopback(settings.bindAddress)) {
      logs.main.warn('OPEN TO THE NETWORK WITH NO TOKEN: anyone there can end your cook. Set PITWATCH_SESSION_TOKEN.');
    }
    return { ports: { direct, ingress }, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function cannotListen(error: NodeJS.ErrnoException, host: string, port: number): Message {
  if (error.code === 'EADDRINUSE') return msg('system.portInUse', { port });
  return msg('system.cannotListen', { host, port, cause: textOf(error) });
}
