import { type Clock, every, SECOND } from '../../common/clock.ts';
import { Failure } from '../../common/errors.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { ProxyError } from './health.ts';
import { DEVICE_REQUEST, FEATURE, type Incoming } from './messages.ts';
import type { ProxySocket } from './proxy-socket.ts';

const API_VERSION = [1, 14] as const;
/** Before this version a client must log in, if only with no password. */
const MINOR_WITHOUT_LOGIN = 12;
const HANDSHAKE_LIMIT_MS = 15 * SECOND;
const HEARTBEAT_MS = 5 * SECOND;
const MAX_SILENT_BEATS = 4;
const RAW_ADVERTISEMENTS = 1;
const ACTIVE_SCAN = 1;
/** An address that no device has. Zero would do harm: the firmware marks its free connections with it. */
const UNUSED_ADDRESS = 1;

export interface ProxyFacts {
  readonly name: string;
  /** A sum of `FEATURE`s. */
  readonly features: number;
}

/** Opens the socket and subscribes to the proxy's Bluetooth. Closes it if the proxy later falls silent. */
export async function startSession(socket: ProxySocket, clock: Clock): Promise<ProxyFacts> {
  socket.incoming.listen(({ type }) => {
    if (type === 'PingRequest') socket.send('PingResponse');
    if (type !== 'DisconnectRequest') return;
    socket.send('DisconnectResponse');
    socket.close(new Failure(msg('radio.proxy.restarting')));
  });
  const facts = await withTimeLimit(clock, HANDSHAKE_LIMIT_MS, () => handshake(socket));
  socket.send('SubscribeBluetoothLEAdvertisementsRequest', RAW_ADVERTISEMENTS);
  // Some thermometers give their name or statistics only when asked.
  if (facts.features & FEATURE.scanMode) socket.send('BluetoothScannerSetModeRequest', ACTIVE_SCAN);
  await watch(socket, clock, facts);
  return facts;
}

async function handshake(socket: ProxySocket): Promise<ProxyFacts> {
  await socket.open();
  socket.send('HelloRequest', 'Pitwatch', ...API_VERSION);
  const { apiVersionMajor, apiVersionMinor } = await socket.nextOfType('HelloResponse');
  if (apiVersionMajor === 1 && apiVersionMinor < MINOR_WITHOUT_LOGIN) {
    socket.send('AuthenticationRequest');
    const { invalidPassword } = await socket.nextOfType('AuthenticationResponse');
    if (invalidPassword) throw new ProxyError('proxy_needs_password');
  }
  socket.send('DeviceInfoRequest');
  const { name, usesPassword, bluetoothProxyFeatureFlags: features } = await socket.nextOfType('DeviceInfoResponse');
  if (usesPassword) throw new ProxyError('proxy_needs_password');
  if (!(features & FEATURE.rawAdvertisements)) throw new ProxyError('proxy_unsupported');
  return { name, features };
}

/**
 * Resolves at the first sign that the proxy serves us. One that serves another client still answers pings, and silence
 * may only mean that no device is near. So we ask it to disconnect an unused address: only its subscriber gets a reply.
 */
async function watch(socket: ProxySocket, clock: Clock, { features }: ProxyFacts): Promise<void> {
  const canBeAsked = (features & FEATURE.connections) !== 0;
  const servesUs = ({ type }: Incoming): boolean => !canBeAsked || type.startsWith('Bluetooth');
  const ask = (): void => {
    socket.send('PingRequest');
    if (canBeAsked) socket.send('BluetoothDeviceRequest', UNUSED_ADDRESS, DEVICE_REQUEST.disconnect);
  };
  let beatsUnserved = 0;
  let beatsUnanswered = 0;
  socket.closed.throwIfAborted();
  socket.incoming.listen((message) => {
    beatsUnanswered = 0;
    if (servesUs(message)) beatsUnserved = 0;
  });
  const stop = every(clock, HEARTBEAT_MS, () => {
    if (beatsUnserved >= MAX_SILENT_BEATS) {
      const isDead = beatsUnanswered > 1;
      socket.close(isDead ? new TimeLimitError(MAX_SILENT_BEATS * HEARTBEAT_MS) : new ProxyError('proxy_taken'));
    } else if (beatsUnserved > 0) ask();
    beatsUnserved += 1;
    beatsUnanswered += 1;
  });
  socket.closed.addEventListener('abort', stop);
  ask();
  await socket.next(servesUs);
}
