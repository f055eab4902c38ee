import type { Health } from '../../common/health.ts';
import type { Operations } from '../../operations/operations.ts';

export const NO_PHONE: Health = {
  state: 'problem',
  code: 'no_phone',
  message: 'Home Assistant knows no phone, so no alarm reaches one',
  fix: 'Sign in with the Home Assistant companion app, or choose another notify service in the settings.',
};

/** Why alarms would not reach someone although Home Assistant is connected; `null` if they would. */
export function reachProblem({ home, preferences }: Operations, failures: ReadonlyMap<string, string>): Health | null {
  const recipients = home.recipients();
  const { services: chosen } = preferences.current.notifications;
  if (recipients.length === 0) return chosen?.length === 0 ? null : NO_PHONE;
  const failing = recipients.find(({ service }) => failures.has(service));
  if (failing) return pushFailed(failing.name, failures.get(failing.service));
  const gone = chosen?.filter((service) => !recipients.some((recipient) => recipient.service === service)) ?? [];
  // When all are gone, every phone gets the alarms.
  return gone.length > 0 && gone.length !== chosen?.length ? recipientGone(gone) : null;
}

const pushFailed = (name: string, cause: string | undefined): Health => ({
  state: 'problem',
  code: 'push_failed',
  message: `The last push to ${name} failed: ${cause}`,
  fix: 'Open the companion app on that phone, then send a test alarm.',
});

const recipientGone = (services: readonly string[]): Health => ({
  state: 'problem',
  code: 'recipient_gone',
  message: `No alarm reaches ${services.join(', ')}, which Home Assistant no longer has`,
  fix: 'A phone that is renamed becomes another service. Choose again in the settings who gets alarms.',
});
