import type { CookJson } from '../../api/views/cook.ts';
import { SECOND } from '../../common/clock.ts';
import type { ChartEvent } from '../chart/model.ts';
import { foodName } from '../core/names.ts';
import { alertText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { IconName } from '../ui/icons.ts';
import { STEP_ICONS } from './plans.ts';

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

/** The event "wrapped" also does a wrap that is next in a plan, and the two are one deed. */
const isNoted = (events: CookJson['events'], doneAt: number): boolean =>
  events.some(({ kind, at }) => kind === 'wrapped' && Math.abs(Date.parse(at) - doneAt) < SECOND);

/** A cook's alerts, and what the user did, oldest first. */
export function timelineOf({ alerts, events, foods }: CookJson): TimelineEvent[] {
  const raised = alerts.map((alert): TimelineEvent => {
    const { title, body } = alertText(alert);
    const alarming = alert.severity !== 'info';
    return { at: Date.parse(alert.raisedAt), icon: alarming ? 'bell' : 'info', text: title, detail: body, alarming };
  });
  const noted = events.map(({ id, at, kind, text, foodId }): TimelineEvent => {
    const food = foods.find((each) => each.id === foodId);
    const parts = [kind !== 'note' && t(`panel.cook.event.${kind}`), text, food && foodName(food)];
    const [title = '', ...more] = parts.filter((part): part is string => Boolean(part));
    const words = { text: title, detail: more.join(', ') };
    return { at: Date.parse(at), icon: EVENT_ICONS[kind], ...words, eventId: id, byUser: true };
  });
  const done = foods.flatMap((food) =>
    food.steps.flatMap(({ action, text, doneAt }): TimelineEvent[] => {
      if (doneAt === null || (action === 'wrap' && isNoted(events, Date.parse(doneAt)))) return [];
      const words = { text: text ? shortName(text) : t(`step.done.${action}`), detail: foodName(food) };
      return [{ at: Date.parse(doneAt), icon: STEP_ICONS[action], ...words, byUser: true }];
    }),
  );
  return [...raised, ...noted, ...done].sort((a, b) => a.at - b.at);
}
