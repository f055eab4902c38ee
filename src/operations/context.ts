import type { Clock } from '../common/clock.ts';
import type { Logs } from '../common/log.ts';
import type { Fleet } from '../fleet/fleet.ts';
import type { Settings } from '../settings/settings.ts';
import type { Store } from '../store/store.ts';
import type { Events } from './events.ts';

/** What every group of operations works with. */
export interface Context {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly logs: Logs;
  readonly store: Store;
  readonly fleet: Fleet;
  readonly events: Events;
}
