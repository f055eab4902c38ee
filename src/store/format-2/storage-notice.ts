import type { Database } from 'better-sqlite3';

interface Ledger {
  readonly shown: Readonly<Record<string, number>>;
  readonly storage?: { readonly about: string; readonly at: number; readonly times: number };
}

/** Phones know the notice by this id, so an alert with it replaces and clears the same notification. */
const ID = 'storage';
const USUAL_REPEAT_MS = 5 * 60_000;

/** Format 1 told phones of storage faults outside the alerts. What they have been told becomes an alert that they show. */
export function convertStorageNotice(db: Database): void {
  const select = db.prepare<[string], string | null>('SELECT value FROM documents WHERE key = ?').pluck();
  const put = db.prepare('INSERT OR REPLACE INTO documents VALUES (?, ?)');
  const ledgers = Object.entries<Ledger>(JSON.parse(select.get('notifications') ?? '{}'));
  const notices = ledgers.flatMap(([, { storage }]) => storage ?? []);
  if (notices.length === 0) return;
  const converted = ledgers.map(([service, { storage, ...ledger }]) => [
    service,
    storage ? { ...ledger, shown: { ...ledger.shown, [ID]: storage.at } } : ledger,
  ]);
  put.run('notifications', JSON.stringify(Object.fromEntries(converted)));

  const damage: { setAside: string; cookIsSafe: boolean } | null = JSON.parse(select.get('damage') ?? 'null');
  const notice = damage && notices.find(({ about }) => about.includes(damage.setAside));
  if (!notice) return;
  const alert = {
    ...{ id: ID, type: 'storage_damaged', subtype: null, severity: damage.cookIsSafe ? 'warning' : 'urgent' },
    ...{ cookId: '', address: '', deviceName: null, probeIndex: null, foodId: null, pitId: null, timerId: null },
    ...{ label: null, target: null, celsius: null, percent: null },
    details: damage.cookIsSafe
      ? { occasion: 'database_rescued' }
      : { occasion: 'database_replaced', wording: 'cook_lost' },
    raisedAt: notice.at - (notice.times - 1) * USUAL_REPEAT_MS,
    ...{ acknowledgedAt: null, snoozedUntil: null, resolvedAt: null },
  };
  put.run('lookout', JSON.stringify({ open: [alert], muted: [], cooling: [] }));
}
