import { MINUTE } from '../../common/clock.ts';
import { describeAlert } from '../alert-event.ts';
import { isPhone } from '../home-facts.ts';
import type { Errand, Situation } from './errand.ts';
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
import { storageErrand } from './storage-notice.ts';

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
        return phone ? alertNotification(alert.id, alert.severity, words, style) : plainNotification(words);
      },
      done: (ledger, now) => afterAlertPush(ledger, alert, now),
    });
  }

  const notice = storageErrand({ isRecipient, phone }, ledger, situation);
  if (notice) errands.push(notice);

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
