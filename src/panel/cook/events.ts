import type { CookJson } from '../../api/views/cook.ts';
import type { ChartEvent } from '../chart/model.ts';
import { alertText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { IconName } from '../ui/icons.ts';

export type EventKind = CookJson['events'][number]['kind'];

export const EVENT_ICONS: Record<EventKind, IconName> = {
  wrapped: 'wrapped',
  spritzed: 'drop',
  fuel: 'flame',
  note: 'note',
};

export interface TimelineEvent extends ChartEvent {
  readonly detail: string;
  /** Of what the user noted, and so can take back. */
  readonly eventId?: string;
}

/** A cook's alerts and events, oldest first. */
export function timelineOf({ alerts, events, targets }: CookJson): TimelineEvent[] {
  const raised = alerts.map((alert): TimelineEvent => {
    const { title, body } = alertText(alert);
    const alarming = alert.severity !== 'info';
    return { at: Date.parse(alert.raisedAt), icon: alarming ? 'bell' : 'info', text: title, detail: body, alarming };
  });
  const noted = events.map(({ id, at, kind, text, probe }): TimelineEvent => {
    const food = targets.find(
      ({ address, probeIndex }) => address === probe?.address && probeIndex === probe.probeIndex,
    );
    const [title = '', ...more] = [
      kind !== 'note' && t(`panel.cook.event.${kind}`),
      text,
      food?.label && shortName(food.label),
    ].filter((part): part is string => Boolean(part));
    return { at: Date.parse(at), icon: EVENT_ICONS[kind], text: title, detail: more.join(', '), eventId: id };
  });
  return [...raised, ...noted].sort((a, b) => a.at - b.at);
}
