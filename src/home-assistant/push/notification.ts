import type { Severity } from '../../cook/alerts/rule.ts';
import { ALERT_ACTIONS, type AlertAction } from '../../cook/alerts/types.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Translate } from '../../locales/translator.ts';
import type { Words } from '../alert-event.ts';
import type { Household } from '../household.ts';

/** The data of a call to a notify service. */
export interface Notification {
  readonly title?: string;
  readonly message: string;
  readonly data?: Readonly<Record<string, unknown>>;
}

export interface Style {
  readonly household: Household;
  /** Whether urgent alerts sound through silent mode. */
  readonly critical: boolean;
  readonly snoozeMinutes: number;
  readonly panelPath: string | null;
}

/** Stand where an alert's id would. */
export const TEST_ID = 'test';
export const PROGRESS_ID = 'progress';

/** Without these an idle Android phone may hold a push back. */
const AT_ONCE = { ttl: 0, priority: 'high' };

/** `push` is for iOS and the rest for Android, which fixes a channel's importance at its first use. */
const LOUDNESS = {
  critical: {
    ...AT_ONCE,
    importance: 'max',
    push: { 'interruption-level': 'critical', sound: { name: 'default', critical: 1, volume: 1 } },
  },
  urgent: {
    ...AT_ONCE,
    importance: 'high',
    push: { 'interruption-level': 'time-sensitive' },
  },
  warning: {
    ...AT_ONCE,
    importance: 'default',
    push: { 'interruption-level': 'active' },
  },
  info: { importance: 'low', push: { 'interruption-level': 'passive', sound: 'none' } },
};

/**
 * Android knows a channel by its name, and keeps the user's sound and "do not disturb" settings under it. So a released
 * name must never change. `alarm_stream` is the app's own word for the alarm volume.
 */
const loudnessOf = (level: keyof typeof LOUDNESS, t: Translate): object => ({
  ...LOUDNESS[level],
  channel: level === 'critical' ? 'alarm_stream' : t(`push.channel.${level}`),
});

const tagOf = (id: string): string => `pitwatch-${id}`;

/** Android reads the text as HTML and iOS does not, so no escape suits both. */
const withoutHtml = (text: string): string =>
  text
    .replaceAll('<', '‹')
    .replaceAll('>', '›')
    .replace(/&(?=#|\w+;)/g, '＆');

/** Many services read Markdown, and Telegram drops a whole message for the one _ in "iGrill_V2". */
const MARKDOWN_STAND_INS: Record<string, string> = { _: ' ', '*': '∗', '`': "'", '[': '(', ']': ')' };
const withoutMarkup = (text: string): string =>
  withoutHtml(text.replace(/[_*`[\]]/g, (sign) => MARKDOWN_STAND_INS[sign] ?? sign));

/** For a service that is no phone, and knows no buttons. */
export const plainNotification = ({ title, message }: Words): Notification => ({
  title: withoutMarkup(title),
  message: withoutMarkup(message),
});

function phoneNotification(id: string, words: Words, { panelPath }: Style, data: object): Notification {
  return {
    title: withoutHtml(words.title),
    message: withoutHtml(words.message),
    data: {
      tag: tagOf(id),
      notification_icon: 'mdi:grill',
      ...(panelPath && { url: panelPath, clickAction: panelPath }),
      ...data,
    },
  };
}

const BUTTONS = ['acknowledge', 'snooze', ...ALERT_ACTIONS] as const;
type Button = (typeof BUTTONS)[number];

/** The apps show three buttons at most, so an alert's own come first. */
export function alertNotification(
  id: string,
  severity: Severity,
  words: Words,
  style: Style,
  own: readonly { readonly action: AlertAction; readonly label: Message }[] = [],
): Notification {
  const { household, critical, snoozeMinutes: minutes } = style;
  const t = translatorFor(household);
  const answers = severity === 'info' ? [] : (['acknowledge', 'snooze'] as const);
  const buttons = [...own, ...answers.map((action) => ({ action, label: msg(`push.button.${action}`, { minutes }) }))];
  // Only the action's own text comes back from both apps, so it carries the id.
  const actions = buttons.map(({ action, label }) => ({
    action: `PITWATCH_${action.toUpperCase()}_${id}`,
    title: t(label),
  }));
  return phoneNotification(id, words, style, {
    ...loudnessOf(severity === 'urgent' && critical ? 'critical' : severity, t),
    ...(actions.length > 0 && { actions }),
  });
}

export const progressNotification = (words: Words, style: Style): Notification =>
  phoneNotification(PROGRESS_ID, words, style, {
    ...loudnessOf('info', translatorFor(style.household)),
    alert_once: true,
  });

export const clearNotification = (id: string): Notification => ({
  message: 'clear_notification',
  data: { ...AT_ONCE, tag: tagOf(id) },
});

export const BUTTON_EVENT = 'mobile_app_notification_action';

/** `null` for the button of someone else's notification. */
export function parseAction(action: unknown): { command: Button; id: string } | null {
  if (typeof action !== 'string') return null;
  const [, name, id] = /^PITWATCH_([A-Z_]+)_([0-9a-z]+)$/.exec(action) ?? [];
  const command = BUTTONS.find((button) => button.toUpperCase() === name);
  return command && id ? { command, id } : null;
}
