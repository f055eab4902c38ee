import { MINUTE } from '../../common/clock.ts';
import { actionsOf } from '../../cook/alerts/alert.ts';
import { actionLabel } from '../../cook/alerts/wording.ts';
import type { Operations } from '../../operations/operations.ts';
import { describeAlert } from '../alert-event.ts';
import { isPhone } from '../home-facts.ts';
import type { Notification, Style } from './notification.ts';
import {
  alertNotification,
  clearNotification,
  PROGRESS_ID,
  plainNotification,
  progressNotification,
} from './notification.ts';
import { currentProgress, progressDueAt } from './progress.ts';
import {
  afterAlertPush,
  afterClear,
  afterPush,
  hasRoomForProgress,
  type Ledger,
  nextPush,
  outdatedAlerts,
} from './schedule.ts';

/** One thing that a notify service is owed. */
export interface Errand {
  readonly dueAt: number;
  /** `null` where there is nothing to send, and only the ledger changes. */
  notification(): Notification | null;
  done(ledger: Ledger, now: number): Ledger;
}

export interface Situation {
  readonly operations: Operations;
  readonly style: Style;
  readonly now: number;
}

/** What a service is owed, the most pressing first. One that is no longer a recipient is only cleared. */
export function errandsOf(service: string, ledger: Ledger, situation: Situation): Errand[] {
  const { operations, style, now } = situation;
  const { repeatMinutes, progress: wantsProgress } = operations.preferences.current.notifications;
  const isRecipient = operations.home.recipients().some((recipient) => recipient.service === service);
  const open = isRecipient ? operations.alerts.open() : [];
  // Other services know no buttons, and would show the command that clears as a message.
  const phone = isPhone(service);
  const errands: Errand[] = [];

  const push = nextPush(ledger, open, now, repeatMinutes * MINUTE);
  if (push) {
    const { alert, at } = push;
    errands.push({
      dueAt: at,
      notification() {
        const words = describeAlert(alert, operations);
        const own = actionsOf(alert).map((action) => ({ action, label: actionLabel(alert, action) }));
        return phone ? alertNotification(alert.id, alert.severity, words, style, own) : plainNotification(words);
      },
      done: (ledger, now) => afterAlertPush(ledger, alert, now),
    });
  }

  for (const id of outdatedAlerts(ledger, open)) {
    const notification = () => (phone ? clearNotification(id) : null);
    errands.push({ dueAt: now, notification, done: (ledger) => afterClear(ledger, id) });
  }

  const progress =
    phone && isRecipient && wantsProgress && hasRoomForProgress(ledger, now) && currentProgress(operations);
  if (progress) {
    errands.push({
      dueAt: progressDueAt(ledger.progress, progress, now),
      notification: () => progressNotification(progress.words, style),
      done: (ledger, at) => ({ ...afterPush(ledger, at), progress: { at, essence: progress.essence } }),
    });
  } else if (ledger.progress) {
    const notification = () => clearNotification(PROGRESS_ID);
    errands.push({ dueAt: now, notification, done: (ledger) => ({ ...ledger, progress: undefined }) });
  }
  return errands;
}
