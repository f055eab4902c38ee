import { HOUR, MINUTE } from '../../common/clock.ts';
import { translatorFor } from '../../locales/catalogue.ts';
import { DAMAGE_ID } from '../../operations/alerts.ts';
import type { Errand, Situation } from './errand.ts';
import { alertNotification, clearNotification, type Notification, plainNotification } from './notification.ts';
import { afterPush, type Ledger } from './schedule.ts';

/** Nobody knows whether a cook was running, so the alarm for one that may be lost does not ring for ever. */
const MOST_ALARMS = 24;
/** A disk that is full, freed and full again within this time is not news. */
const SHOWN_FOR_MS = HOUR;

/** By the code of the database's health. */
const NOTICES: Readonly<Record<string, 'notStoring' | 'rescued' | 'lost'>> = {
  disk_full: 'notStoring',
  write_failed: 'notStoring',
  database_damaged: 'notStoring',
  database_rescued: 'rescued',
  database_replaced: 'lost',
};

/** Nobody who is asleep reads the panel. A cook that may be lost is an alarm, and all other trouble a warning. */
export function storageErrand(
  { isRecipient, phone }: { isRecipient: boolean; phone: boolean },
  ledger: Ledger,
  { operations, style, now }: Situation,
): Errand | null {
  const { code, message: about } = operations.system.health().storage;
  const notice = isRecipient ? NOTICES[code] : undefined;
  const { storage: shown } = ledger;
  const after = (ms: number): number => (shown && shown.at <= now ? shown.at + ms : now);
  if (!notice) {
    if (!shown) return null;
    return {
      dueAt: after(SHOWN_FOR_MS),
      notification: () => (phone ? clearNotification(DAMAGE_ID) : null),
      done: (ledger) => ({ ...ledger, storage: undefined }),
    };
  }

  const isAlarm = notice === 'lost';
  const times = shown?.about === about ? shown.times : 0;
  if (times >= (isAlarm ? MOST_ALARMS : 1)) return null;
  const notification = (): Notification => {
    const t = translatorFor(operations.home);
    const words = { title: t(`push.storage.${notice}.title`), message: t(`push.storage.${notice}.body`) };
    if (!phone) return plainNotification(words);
    return alertNotification(DAMAGE_ID, isAlarm ? 'urgent' : 'warning', words, style, isAlarm ? ['acknowledge'] : []);
  };
  const repeatMs = operations.preferences.current.notifications.repeatMinutes * MINUTE;
  return {
    dueAt: isAlarm && times === 0 ? now : after(repeatMs),
    notification,
    done: (ledger, at) => ({ ...afterPush(ledger, at), storage: { about, at, times: times + 1 } }),
  };
}
