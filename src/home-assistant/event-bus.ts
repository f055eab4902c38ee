import { type Cancel, type Clock, SECOND } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import type { Log } from '../common/log.ts';
import type { Operations } from '../operations/operations.ts';
import { alertEventData } from './alert-event.ts';
import type { HomeAssistantConnection } from './connection.ts';
import { DeliveredAlerts, deliveryKey } from './delivered-alerts.ts';

/** After a restart, automations begin to listen a moment after Home Assistant lets us in. */
const CATCH_UP_AFTER_MS = 5 * SECOND;

/** Fires `pitwatch_alert` for each alert, and again when it gets worse. One that Home Assistant missed follows if it still holds. */
export function fireAlertEvents(
  operations: Operations,
  connection: HomeAssistantConnection,
  clock: Clock,
  log: Log,
): Cancel {
  const fired = new DeliveredAlerts(operations, 'firedAlerts');
  const underWay = new Set<string>();
  let cancelCatchUp: Cancel = () => {};

  const fire = (): void => {
    const { session } = connection;
    if (!session) return;
    for (const alert of fired.undelivered()) {
      const key = deliveryKey(alert);
      if (underWay.has(key)) continue;
      underWay.add(key);
      session
        .send({ type: 'fire_event', event_type: 'pitwatch_alert', event_data: alertEventData(alert, operations) })
        .then(() => fired.add(alert))
        .catch((error) => log.warn(`Could not fire the event pitwatch_alert: ${messageOf(error)}`))
        .finally(() => underWay.delete(key));
    }
  };

  const subscriptions = [
    operations.events.alertsRaised.listen(fire),
    connection.changes.listen(() => {
      cancelCatchUp();
      cancelCatchUp = clock.after(CATCH_UP_AFTER_MS, fire);
    }),
  ];
  return () => {
    fired.stop();
    for (const cancel of [...subscriptions, cancelCatchUp]) cancel();
  };
}
