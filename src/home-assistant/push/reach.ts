import { type Health, health } from '../../common/health.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Operations } from '../../operations/operations.ts';

export const NO_PHONE = health('problem', 'no_phone', msg('push.noPhone.text'), msg('push.noPhone.fix'));

/** Why alarms would not reach someone although Home Assistant is connected; `null` if they would. */
export function reachProblem({ home, preferences }: Operations, failures: ReadonlyMap<string, Message>): Health | null {
  const recipients = home.recipients();
  const { services: chosen } = preferences.current.notifications;
  if (recipients.length === 0) return chosen?.length === 0 ? null : NO_PHONE;
  for (const { service, name } of recipients) {
    const cause = failures.get(service);
    if (cause) return pushFailed(name, cause);
  }
  const gone = chosen?.filter((service) => !recipients.some((recipient) => recipient.service === service)) ?? [];
  // When all are gone, every phone gets the alarms.
  return gone.length > 0 && gone.length !== chosen?.length ? recipientGone(gone) : null;
}

const pushFailed = (name: string, cause: Message): Health =>
  health('problem', 'push_failed', msg('push.failed.text', { name, cause }), msg('push.failed.fix'));

function recipientGone(services: readonly string[]): Health {
  const text = msg('push.recipientGone.text', { services: services.join(', ') });
  return health('problem', 'recipient_gone', text, msg('push.recipientGone.fix'));
}
