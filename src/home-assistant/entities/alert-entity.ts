import { type Cancel, type Clock, SECOND } from '../../common/clock.ts';
import type { Alert } from '../../cook/alerts/alert.ts';
import type { MqttLink } from '../../mqtt/link.ts';
import type { Operations } from '../../operations/operations.ts';
import { alertEventData } from '../alert-event.ts';
import { DeliveredAlerts } from '../delivered-alerts.ts';
import { HUB_ID } from './entity.ts';
import { ALERT_KEY } from './hub.ts';
import type { Topics } from './topics.ts';

/** Home Assistant tries the broker every 10 s, and ignores an event that was retained for it. */
const CATCH_UP_AFTER_MS = 15 * SECOND;

/**
 * Sends every alert to the event entity. One that the broker has not confirmed follows on the next connection, across
 * a restart too, if it still holds.
 */
export function feedAlertEntity(operations: Operations, link: MqttLink, topics: Topics, clock: Clock): Cancel {
  const confirmed = new DeliveredAlerts(operations, 'publishedAlerts');
  let cancelCatchUp: Cancel = () => {};

  const publish = (alert: Alert): void => {
    const payload = JSON.stringify({ event_type: alert.type, ...alertEventData(alert, operations) });
    link.publish(topics.event(HUB_ID, ALERT_KEY), payload, { retain: false }, () => confirmed.add(alert));
  };
  const catchUp = (): void => {
    for (const alert of confirmed.undelivered()) publish(alert);
  };

  const subscriptions = [
    operations.events.alertsRaised.listen(publish),
    link.connects.listen(() => {
      cancelCatchUp();
      cancelCatchUp = clock.after(CATCH_UP_AFTER_MS, catchUp);
    }),
  ];
  return () => {
    confirmed.stop();
    for (const cancel of [...subscriptions, cancelCatchUp]) cancel();
  };
}
