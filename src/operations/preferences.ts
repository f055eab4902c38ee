import type { Unit } from '../common/temperature.ts';
import type { Document } from '../store/store.ts';
import type { Context } from './context.ts';

export interface NotificationPreferences {
  /** Notify services without the domain, as `mobile_app_pixel`. `null`: every phone. */
  readonly services: readonly string[] | null;
  /** Urgent alerts sound through silent mode. */
  readonly critical: boolean;
  /** Between repeats of an urgent alert that nobody has answered. */
  readonly repeatMinutes: number;
  readonly snoozeMinutes: number;
  /** One quiet notification that follows the cook. */
  readonly progress: boolean;
}

/** Counted from the end of a cook. `null` is never. */
export interface RetentionPreferences {
  readonly thinAfterDays: number | null;
  readonly deleteAfterDays: number | null;
}

/** Stored as JSON, so its names are part of the file format. */
export interface PreferenceValues {
  /** `auto` follows Home Assistant. */
  readonly unit: Unit | 'auto';
  readonly notifications: NotificationPreferences;
  readonly retention: RetentionPreferences;
}

export interface PreferenceChange {
  readonly unit?: PreferenceValues['unit'];
  readonly notifications?: Partial<NotificationPreferences>;
  readonly retention?: Partial<RetentionPreferences>;
}

const DEFAULTS: PreferenceValues = {
  unit: 'auto',
  notifications: { services: null, critical: false, repeatMinutes: 5, snoozeMinutes: 10, progress: false },
  retention: { thinAfterDays: null, deleteAfterDays: null },
};

const merged = (base: PreferenceValues, change: PreferenceChange = {}): PreferenceValues => ({
  unit: change.unit ?? base.unit,
  notifications: { ...base.notifications, ...change.notifications },
  retention: { ...base.retention, ...change.retention },
});

/** What users choose while Pitwatch runs. Settings are what it is started with. */
export class Preferences {
  readonly #context: Context;
  readonly #stored: Document<PreferenceChange>;

  constructor(context: Context) {
    this.#context = context;
    this.#stored = context.store.document('preferences');
  }

  get current(): PreferenceValues {
    return merged(DEFAULTS, this.#stored.get());
  }

  update(change: PreferenceChange): PreferenceValues {
    this.#stored.set(merged(this.current, change));
    this.#context.events.changes.emit();
    return this.current;
  }
}
