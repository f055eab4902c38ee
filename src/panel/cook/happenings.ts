import type { CookJson } from '../../api/views/cook.ts';
import type { ChartMark } from '../chart/model.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import type { IconName } from '../ui/icons.ts';
import { alertWords } from './alert-words.ts';

export type EventKind = CookJson['events'][number]['kind'];

export const eventNames = texts({
  wrapped: ['Wrapped', 'Eingewickelt'],
  spritzed: ['Spritzed', 'Besprüht'],
  fuel: ['Added fuel', 'Nachgelegt'],
  note: ['Note', 'Notiz'],
});

export const EVENT_ICONS: Record<EventKind, IconName> = {
  wrapped: 'wrapped',
  spritzed: 'drop',
  fuel: 'flame',
  note: 'note',
};

export interface Happening extends ChartMark {
  readonly detail: string;
  /** Of what the user noted, and so can take back. */
  readonly eventId?: string;
}

/** A cook's alerts and events, oldest first. */
export function happeningsOf({ alerts, events, targets }: CookJson): Happening[] {
  const raised = alerts.map((alert): Happening => {
    const { title, detail } = alertWords(alert);
    const alarming = alert.severity !== 'info';
    return { at: Date.parse(alert.raisedAt), icon: alarming ? 'bell' : 'info', text: title, detail, alarming };
  });
  const noted = events.map(({ id, at, kind, text, probe }): Happening => {
    const food = targets.find(
      ({ address, probeIndex }) => address === probe?.address && probeIndex === probe.probeIndex,
    );
    const [title = '', ...more] = [
      kind !== 'note' && eventNames(kind),
      text,
      food?.label && shortName(food.label),
    ].filter((part): part is string => Boolean(part));
    return { at: Date.parse(at), icon: EVENT_ICONS[kind], text: title, detail: more.join(', '), eventId: id };
  });
  return [...raised, ...noted].sort((a, b) => a.at - b.at);
}
