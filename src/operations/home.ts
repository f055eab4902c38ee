import { Refusal } from '../common/errors.ts';
import { HealthState, health } from '../common/health.ts';
import type { Unit } from '../common/temperature.ts';
import { msg } from '../locales/message.ts';
import type { Document } from '../store/store.ts';
import type { Context } from './context.ts';
import type { Preferences } from './preferences.ts';

export interface NotifyService {
  /** Without the domain, as `mobile_app_pixel`. */
  readonly service: string;
  readonly name: string;
  readonly isPhone: boolean;
}

/** What Home Assistant and the Supervisor have reported. */
export interface HomeFacts {
  readonly household: { readonly unit: Unit; readonly language: string; readonly timeZone?: string } | null;
  readonly notifyServices: readonly NotifyService[];
  /** Whether the Supervisor restarts Pitwatch when it dies. `null` outside the add-on, and until it has said. */
  readonly watchdog: boolean | null;
}

/** What only the Home Assistant side can do. Each throws a `Refusal` that says why it could not. */
export interface HomeCommands {
  /** Returns the services that took it. */
  sendTestAlarm(): Promise<string[]>;
  enableWatchdog(): Promise<void>;
}

export const NO_BROKER = health('off', 'not_configured', msg('system.noBroker.text'), msg('system.noBroker.fix'));
export const NO_HOME_ASSISTANT = health(
  'off',
  'not_configured',
  msg('system.noHomeAssistant.text'),
  msg('system.noHomeAssistant.fix'),
);

/** Where the Home Assistant side tells the rest of the program how things stand, so that neither imports the other. */
export class Home {
  readonly mqtt = new HealthState(NO_BROKER);
  readonly homeAssistant = new HealthState(NO_HOME_ASSISTANT);
  /** Set by the Home Assistant side when it starts. */
  commands: HomeCommands | null = null;
  readonly #context: Context;
  readonly #preferences: Preferences;
  /** Kept, so that a start without Home Assistant does not switch the unit and the language. */
  readonly #household: Document<HomeFacts['household']>;
  #facts: HomeFacts;

  constructor(context: Context, preferences: Preferences) {
    this.#context = context;
    this.#preferences = preferences;
    this.#household = context.store.document('household');
    this.#facts = { household: this.#household.get() ?? null, notifyServices: [], watchdog: null };
  }

  get facts(): HomeFacts {
    return this.#facts;
  }

  /** The unit to show: the user's choice, else the household's. */
  get unit(): Unit {
    const { unit } = this.#preferences.current;
    return unit === 'auto' ? (this.#facts.household?.unit ?? 'C') : unit;
  }

  get language(): string {
    return this.#facts.household?.language ?? 'en';
  }

  /** `undefined` for this machine's own. */
  get timeZone(): string | undefined {
    return this.#facts.household?.timeZone;
  }

  learn(facts: Partial<HomeFacts>): void {
    if (facts.household) this.#household.set(facts.household);
    this.#facts = { ...this.#facts, ...facts };
    this.#context.events.changes.emit();
  }

  /** Who gets alarms: every phone until the user chooses, and again if all the chosen are gone, as after a renaming. */
  recipients(): NotifyService[] {
    const { services } = this.#preferences.current.notifications;
    const known = this.#facts.notifyServices;
    const chosen = known.filter(({ service }) => services?.includes(service));
    return chosen.length > 0 || services?.length === 0 ? chosen : known.filter(({ isPhone }) => isPhone);
  }

  async sendTestAlarm(): Promise<string[]> {
    return this.#commands().sendTestAlarm();
  }

  async enableWatchdog(): Promise<void> {
    return this.#commands().enableWatchdog();
  }

  #commands(): HomeCommands {
    if (!this.commands) throw new Refusal('unavailable', msg('system.noHomeAssistant.text'));
    return this.commands;
  }
}
