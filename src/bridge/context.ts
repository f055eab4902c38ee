import type { Clock } from '../common/clock.ts';
import type { Operations } from '../operations/operations.ts';
import type { Settings } from '../settings/settings.ts';
import type { BridgeLog } from './bridge-log.ts';
import type { BridgeConfig } from './config/config.ts';
import type { MqttRouter } from './mqtt-router.ts';
import type { BridgeStorage } from './storage.ts';

/** What the parts of one run of the bridge work with. */
export interface BridgeContext {
  /** The first part of the bridge's own topics. */
  readonly name: string;
  readonly config: BridgeConfig;
  readonly settings: Settings;
  readonly operations: Operations;
  readonly storage: BridgeStorage;
  readonly clock: Clock;
  readonly bridgeLog: BridgeLog;
  readonly mqtt: MqttRouter;
}
