import { type Cancel, type Clock, SECOND } from '../../common/clock.ts';
import type { Alert } from '../../cook/alert.ts';
import type { MqttLink } from '../../mqtt/link.ts';
import type { Operations } from '../../operations/operations.ts';
import { alertEventData } from '../alert-event.ts';
import { HUB_ID } from './entity.ts';
import { ALERT_KEY } from './hub.ts';
import type { Topics } from './topics.ts';

/** Home Assistant tries the broker every 10 s, and ignores an event that was retained for it. */
const CATCH_UP_AFTER_MS = 15 * SECOND;

/** Sends every alert to the event entity. One that is raised while the broker is down follows if it still holds. */
export function feedAlertEntity(operations: Operations, link: MqttLink, topics: Topics, clock: Clock): Cancel {
  const missed = new Set<string>();
  let cancelCatchUp: Cancel = () => {};

  const publish = (alert: Alert): void => {
    const payload = JSON.stringify({ event_type: alert.type, ...alertEventData(alert, operations) });
    if (link.connected) link.publish(topics.event(HUB_ID, ALERT_KEY), payload, { retain: false });
    else missed.add(alert.id);
  };
  const catchUp = (): void => {
    const due = operations.alerts.open().filter(({ id, acknowledgedAt }) => missed.has(id) && acknowledgedAt === null);
    missed.clear();
    for (const alert of due) publish(alert);
  };

  const subscriptions = [
    operations.events.alertsRaised.listen(publish),
    operations.events.alertsChanged.listen(({ id, resolvedAt }) => resolvedAt !== null && missed.delete(id)),
    link.connects.listen(() => {
      cancelCatchUp();
      if (missed.size > 0) cancelCatchUp = clock.after(CATCH_UP_AFTER_MS, catchUp);
    }),
  ];
  return () => {
    for (const cancel of [...subscriptions, cancelCatchUp]) cancel();
  };
}
