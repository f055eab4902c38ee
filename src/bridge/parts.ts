import type { Clock } from '../common/clock.ts';
import type { Log } from '../common/log.ts';
import type { Broker } from '../mqtt/broker.ts';
import type { Operations } from '../operations/operations.ts';
import type { Radio } from '../radio/radio.ts';
import type { Settings } from '../settings/settings.ts';

/** What the rest of the program hands to the bridge. */
export interface BridgeParts {
  readonly settings: Settings;
  readonly operations: Operations;
  readonly clock: Clock;
  readonly log: Log;
  readonly radios: readonly Radio[];
  /** Pitwatch's own broker, for a config that names none. */
  findBroker(signal: AbortSignal): Promise<Broker>;
}
