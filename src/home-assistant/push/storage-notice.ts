import { HOUR, MINUTE } from '../../common/clock.ts';
import type { Health } from '../../common/health.ts';
import { DAMAGE_ID } from '../../operations/alerts.ts';
import type { Words } from '../alert-event.ts';
import { say } from '../household.ts';
import type { Errand, Situation } from './errands.ts';
import { alertNotification, clearNotification, type Notification, plainNotification } from './notification.ts';
import { afterPush, type Ledger } from './schedule.ts';

/** Nobody knows whether a cook was running, so the alarm for one that may be lost does not ring for ever. */
const MOST_ALARMS = 24;
/** A disk that is full, freed and full again within this time is not news. */
const SHOWN_FOR_MS = HOUR;

const NOT_STORING = {
  en: {
    title: 'Pitwatch cannot store the cook',
    message: 'Its disk is full or failing. Alarms go on. Free some space, and do not restart until then.',
  },
  de: {
    title: 'Pitwatch kann nichts speichern',
    message:
      'Der Datenträger ist voll oder defekt. Alarme gehen weiter. Schaffe Platz, und starte bis dahin nicht neu.',
  },
};
const RESCUED = {
  en: {
    title: 'The database of Pitwatch was damaged',
    message: 'What could be read was taken over, and a running cook goes on. Check the disk.',
  },
  de: {
    title: 'Die Datenbank von Pitwatch war beschädigt',
    message: 'Was lesbar war, wurde übernommen. Ein laufender Garvorgang geht weiter. Prüfe den Datenträger.',
  },
};
const LOST = {
  en: {
    title: 'Pitwatch is not watching your cook',
    message: 'Its database was damaged. If a cook is running, start it again with its targets.',
  },
  de: {
    title: 'Pitwatch überwacht deinen Garvorgang nicht',
    message: 'Die Datenbank war beschädigt. Falls etwas gart, starte den Garvorgang mit seinen Zielen neu.',
  },
};

/** By the code of the database's health. */
const NOTICES: Readonly<Record<string, { en: Words; de: Words }>> = {
  disk_full: NOT_STORING,
  write_failed: NOT_STORING,
  database_damaged: NOT_STORING,
  database_rescued: RESCUED,
  database_replaced: LOST,
};

/** The notice that a phone shows. Stored with its ledger. */
export interface ShownNotice {
  readonly about: Health['message'];
  readonly at: number;
  readonly times: number;
}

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

  const isAlarm = notice === LOST;
  const times = shown?.about === about ? shown.times : 0;
  if (times >= (isAlarm ? MOST_ALARMS : 1)) return null;
  const notification = (): Notification => {
    const words = say(notice, operations.home);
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
