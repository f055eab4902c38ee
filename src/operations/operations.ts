import type { Radio } from '../radio/radio.ts';
import type { VirtualRadio } from '../radio/virtual.ts';
import type { Document } from '../store/store.ts';
import { ActiveCook } from './active-cook.ts';
import { Alerts } from './alerts.ts';
import { BridgePort } from './bridge.ts';
import type { Context } from './context.ts';
import { Devices } from './devices.ts';
import { Events } from './events.ts';
import { Foods } from './foods.ts';
import { History } from './history.ts';
import { Home } from './home.ts';
import { Lookout } from './lookout.ts';
import { Outlooks } from './outlooks.ts';
import { Pits } from './pits.ts';
import { Preferences } from './preferences.ts';
import { Presets } from './presets.ts';
import { Readings } from './readings.ts';
import { Retention } from './retention.ts';
import { Simulator } from './simulator.ts';
import { System } from './system.ts';
import { Targets } from './targets.ts';
import { Timers } from './timers.ts';

export type { Document };

export interface Radios {
  /** Carries the simulator and the demo. */
  readonly virtual: VirtualRadio;
  /** The machine's own Bluetooth. */
  readonly adapter: Radio | null;
  /** All that hear real devices, the adapter included. */
  readonly real: readonly Radio[];
}

/** The one set of commands. The API, Home Assistant and the bridge all act through it, so they always agree. */
export class Operations {
  readonly events: Events;
  readonly cook: ActiveCook;
  readonly foods: Foods;
  readonly pits: Pits;
  readonly targets: Targets;
  readonly timers: Timers;
  readonly outlooks: Outlooks;
  readonly lookout: Lookout;
  readonly alerts: Alerts;
  readonly history: History;
  readonly readings: Readings;
  readonly retention: Retention;
  readonly devices: Devices;
  readonly presets: Presets;
  readonly preferences: Preferences;
  readonly home: Home;
  readonly simulator: Simulator;
  readonly system: System;
  readonly bridge = new BridgePort();
  readonly #context: Context;

  /** Resumes the cook that was running, if any. */
  constructor(parts: Omit<Context, 'events'>, radios: Radios) {
    const events = new Events(parts.logs.main);
    const context = { ...parts, events };
    this.#context = context;
    this.events = events;
    this.preferences = new Preferences(context);
    this.home = new Home(context, this.preferences);
    this.presets = new Presets(context, this.home);
    this.cook = new ActiveCook(context);
    this.foods = new Foods(context, this.cook);
    this.pits = new Pits(this.cook);
    this.targets = new Targets(this.cook);
    this.timers = new Timers(context, this.cook);
    this.outlooks = new Outlooks(context, this.cook);
    this.lookout = new Lookout(context, this.cook);
    this.alerts = new Alerts(context, this);
    this.history = new History(context, this.cook, this.foods);
    this.readings = new Readings(context.store);
    this.retention = new Retention(context, this.history, this.preferences);
    this.devices = new Devices(context, this.cook);
    this.simulator = new Simulator(context, radios.virtual);
    this.system = new System(context, this.home, this.bridge.health, radios.adapter, radios.real);

    const { fleet } = context;
    fleet.readings.listen((event) => this.cook.read(event.reading, () => events.readings.emit(event)));
    fleet.stateChanges.listen((device) => events.deviceStates.emit(device));
    fleet.changes.listen((device) => events.deviceChanges.emit(device));
    fleet.changes.listen((device) => this.cook.deviceChanged(device));
    fleet.removals.listen((device) => events.deviceRemovals.emit(device));
    fleet.silencings.listen((address) => this.alerts.deviceSilenced(address));
    this.cook.carryOn();
    this.lookout.review();
    this.alerts.limitSnoozes();
  }

  /** A value that an outer part keeps across restarts, as JSON. Each key has one owner, who asks for it once. */
  document<T>(key: string): Document<T> {
    return this.#context.store.document(key);
  }

  /** The cook is not ended. */
  stop(): void {
    this.cook.recorder?.stop();
    this.lookout.stop();
    this.retention.stop();
  }
}
