import { Channel } from '../common/channel.ts';
import type { Log } from '../common/log.ts';
import type { Alert } from '../cook/alerts/alert.ts';
import type { Cook } from '../cook/model/cook.ts';
import type { ProbeTimer } from '../cook/model/timer.ts';
import type { DeviceView, Reading } from '../fleet/types.ts';

/** `cook` is as the event left it. */
export type CookEvent = { readonly cook: Cook } & (
  | { readonly type: 'started' | 'ended' | 'discarded' | 'deleted' | 'imported' | 'marked' }
  | { readonly type: 'edited' | 'noted' }
  /** Its foods, pits or named timers have changed, by a command or by their readings. */
  | { readonly type: 'planned' }
  | { readonly type: 'joined' | 'left' | 'targeted'; readonly address: string }
  | { readonly type: 'timed' | 'untimed'; readonly timer: ProbeTimer }
);

/** Each is emitted after its change has been stored. A listener that throws does not stop the others. */
export class Events {
  readonly readings: Channel<{ reading: Reading; device: DeviceView }>;
  readonly deviceStates: Channel<DeviceView>;
  /** A device appeared, or anything about it but its readings changed. */
  readonly deviceChanges: Channel<DeviceView>;
  /** A device was forgotten, or one that was never adopted has gone. */
  readonly deviceRemovals: Channel<DeviceView>;
  readonly cooks: Channel<CookEvent>;
  /** Also one that rings again because things got worse. */
  readonly alertsRaised: Channel<Alert>;
  /** Acknowledged, snoozed, woken from a snooze, or resolved. */
  readonly alertsChanged: Channel<Alert>;
  /** Comes with each of the above, and with any change of preferences, presets or health. For those who show state. */
  readonly changes: Channel;

  constructor(log: Log) {
    const fault = (err: unknown): void => log.error({ err }, 'An event could not be handled');
    this.changes = new Channel(fault);
    const channel = <T>(): Channel<T> => {
      const created = new Channel<T>(fault);
      created.listen(() => this.changes.emit());
      return created;
    };
    this.readings = channel();
    this.deviceStates = channel();
    this.deviceChanges = channel();
    this.deviceRemovals = channel();
    this.cooks = channel();
    this.alertsRaised = channel();
    this.alertsChanged = channel();
  }
}
