import type { Clock } from '../common/clock.ts';
import type { Logs } from '../common/log.ts';
import type { Operations } from '../operations/operations.ts';
import type { Settings } from '../settings/settings.ts';

export interface ApiContext {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly logs: Logs;
  readonly operations: Operations;
}
