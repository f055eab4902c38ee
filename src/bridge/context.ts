import type { Clock } from '../common/clock.ts';
import type { Operations } from '../operations/operations.ts';
import type { Settings } from '../settings/settings.ts';
import type { BridgeConfig } from './config/config.ts';
import type { Exchange } from './exchange.ts';
import type { Journal } from './journal.ts';
import type { Memory } from './memory.ts';

/** What the parts of one run of the bridge work with. */
export interface BridgeContext {
  /** The first part of the bridge's own topics. */
  readonly name: string;
  readonly config: BridgeConfig;
  readonly settings: Settings;
  readonly operations: Operations;
  readonly memory: Memory;
  readonly clock: Clock;
  readonly journal: Journal;
  readonly exchange: Exchange;
}
