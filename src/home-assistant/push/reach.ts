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
  const wantsNobody = preferences.current.notifications.services?.length === 0;
  if (recipients.length === 0) return wantsNobody ? null : NO_PHONE;
  const failing = recipients.find(({ service }) => failures.has(service));
  if (!failing) return null;
  return {
    state: 'problem',
    code: 'push_failed',
    message: `The last push to ${failing.name} failed: ${failures.get(failing.service)}`,
    fix: 'Open the companion app on that phone, then send a test alarm.',
  };
}
