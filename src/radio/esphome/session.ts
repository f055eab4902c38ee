import { type Clock, every, SECOND } from '../../common/clock.ts';
import { Failure } from '../../common/errors.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { ProxyError } from './health.ts';
import { DEVICE_REQUEST, FEATURE, type Incoming } from './messages.ts';
import type { Wire } from './wire.ts';

const API_VERSION = [1, 14] as const;
/** Before this version a client must log in, if only with no password. */
const MINOR_WITHOUT_LOGIN = 12;
const GREETING_MS = 15 * SECOND;
const HEARTBEAT_MS = 5 * SECOND;
const MOST_SILENT_BEATS = 4;
const RAW_ADVERTISEMENTS = 1;
const ACTIVE_SCAN = 1;
/** An address that no device has. Zero would do harm: the firmware marks its free connections with it. */
const NOBODY = 1;

export interface ProxyFacts {
  readonly name: string;
  /** A sum of `FEATURE`s. */
  readonly features: number;
}

/** Opens the wire and subscribes to the proxy's Bluetooth. From then on, the wire is closed if the proxy falls silent. */
export async function startSession(wire: Wire, clock: Clock): Promise<ProxyFacts> {
  wire.incoming.listen(({ type }) => {
    if (type === 'PingRequest') wire.send('PingResponse');
    if (type !== 'DisconnectRequest') return;
    wire.send('DisconnectResponse');
    wire.close(new Failure(msg('radio.proxy.restarting')));
  });
  const facts = await withTimeLimit(clock, GREETING_MS, () => greet(wire));
  wire.send('SubscribeBluetoothLEAdvertisementsRequest', RAW_ADVERTISEMENTS);
  // Some thermometers give their name or statistics only when asked.
  if (facts.features & FEATURE.scanMode) wire.send('BluetoothScannerSetModeRequest', ACTIVE_SCAN);
  await watch(wire, clock, facts);
  return facts;
}

async function greet(wire: Wire): Promise<ProxyFacts> {
  await wire.open();
  wire.send('HelloRequest', 'Pitwatch', ...API_VERSION);
  const { apiVersionMajor, apiVersionMinor } = await wire.nextOfType('HelloResponse');
  if (apiVersionMajor === 1 && apiVersionMinor < MINOR_WITHOUT_LOGIN) {
    wire.send('AuthenticationRequest');
    const { invalidPassword } = await wire.nextOfType('AuthenticationResponse');
    if (invalidPassword) throw new ProxyError('proxy_needs_password');
  }
  wire.send('DeviceInfoRequest');
  const { name, usesPassword, bluetoothProxyFeatureFlags: features } = await wire.nextOfType('DeviceInfoResponse');
  if (usesPassword) throw new ProxyError('proxy_needs_password');
  if (!(features & FEATURE.rawAdvertisements)) throw new ProxyError('proxy_unsupported');
  return { name, features };
}

/**
 * Resolves at the first sign that the proxy serves us. One that serves another client still answers a ping, and an empty
 * garden is as silent, so it is asked to hang up on nobody: it confirms that to its one subscriber alone.
 */
async function watch(wire: Wire, clock: Clock, { features }: ProxyFacts): Promise<void> {
  const canBeAsked = (features & FEATURE.connections) !== 0;
  const servesUs = ({ type }: Incoming): boolean => !canBeAsked || type.startsWith('Bluetooth');
  const ask = (): void => {
    wire.send('PingRequest');
    if (canBeAsked) wire.send('BluetoothDeviceRequest', NOBODY, DEVICE_REQUEST.disconnect);
  };
  let beatsUnserved = 0;
  let beatsUnanswered = 0;
  wire.closed.throwIfAborted();
  wire.incoming.listen((message) => {
    beatsUnanswered = 0;
    if (servesUs(message)) beatsUnserved = 0;
  });
  const stop = every(clock, HEARTBEAT_MS, () => {
    if (beatsUnserved >= MOST_SILENT_BEATS) {
      const isDead = beatsUnanswered > 1;
      wire.close(isDead ? new TimeLimitError(MOST_SILENT_BEATS * HEARTBEAT_MS) : new ProxyError('proxy_taken'));
    } else if (beatsUnserved > 0) ask();
    beatsUnserved += 1;
    beatsUnanswered += 1;
  });
  wire.closed.addEventListener('abort', stop);
  ask();
  await wire.next(servesUs);
}
