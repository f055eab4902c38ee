import { type Clock, HOUR, MINUTE, SECOND } from '../common/clock.ts';
import { PIT_DEFAULTS } from '../cook/model/assignments.ts';
import type { TimelineEvent } from '../cook/model/event.ts';
import { dueStep } from '../cook/model/food.ts';
import { FOOD_DEFAULTS } from '../cook/model/food-commands.ts';
import { type PlannedStep, plannedStep } from '../cook/model/step.ts';
import { GoveeEmulator } from '../emulators/govee.ts';
import { IbbqEmulator } from '../emulators/ibbq.ts';
import { IgrillEmulator } from '../emulators/igrill.ts';
import type { Scene, SceneSource } from '../emulators/scene.ts';
import { TempoDiscEmulator } from '../emulators/tempo-disc.ts';
import { translatorFor } from '../locales/catalogue.ts';
import type { Translate } from '../locales/translator.ts';
import type { Operations } from '../operations/operations.ts';
import type { VirtualRadio } from '../radio/virtual.ts';
import { food, pit, type TemperatureCurve, weather } from './physics.ts';
import { TimeLapseClock } from './time-lapse.ts';

const IGRILL = 'DE:30:00:00:00:01';
const IBBQ = 'DE:30:00:00:00:02';
const GOVEE = 'DE:30:00:00:00:03';
const TEMPO_DISC = 'DE:30:00:00:00:04';

const EARLIER_COOK_MS = 90 * MINUTE;
const EARLIER_COOK_AGO_MS = 3 * 24 * HOUR;
const UNDER_WAY_MS = 5 * HOUR;
const CONNECTING_MS = 30 * SECOND;
const MAX_FRAME_MS = 45 * SECOND;
const FORECASTING_MS = 30 * SECOND;
const SPRITZED_AT_HOURS = 2.5;
const FUELLED_AT_HOURS = 4.2;
/** How often the demo's cook looks whether a step is due. */
const ROUND_MS = 6 * MINUTE;
const LOGGED_HOURS = 7 * 24;

const roaster = pit({ celsius: 185, lidOpenedAtHours: [0.6] });
const ROAST = [food({ pit: roaster, lagMinutes: 110, stallMinutes: 0, doneC: 77 }), roaster];
const smoker = pit({ celsius: 124, lidOpenedAtHours: [SPRITZED_AT_HOURS], fuelledAtHours: FUELLED_AT_HOURS });
const BRISKET = [food({ pit: smoker, lagMinutes: 75, stallMinutes: 330, doneC: 96 }), smoker];
const SHOULDER = [food({ pit: smoker, lagMinutes: 135, stallMinutes: 300, doneC: 96 })];
const RIBS = [food({ pit: smoker, lagMinutes: 50, stallMinutes: 90, doneC: 91 })];

/** Emulated thermometers in a cook. Its first hours are simulated in moments, by the real drivers and rules. */
export class Demo {
  readonly clock: TimeLapseClock;
  readonly #present: Clock;
  /** The time between two readings in the time lapse. */
  readonly #frameMs: number;
  #onIgrill: readonly TemperatureCurve[] = BRISKET;

  constructor(present: Clock, { pollInterval, timeout }: { pollInterval: number; timeout: number }) {
    // A thermometer that is silent for a poll and two timeouts counts as lost.
    this.#frameMs = Math.min(MAX_FRAME_MS, (pollInterval + timeout) * SECOND);
    this.#present = present;
    this.clock = new TimeLapseClock(present.now());
  }

  /** A database that already has cooks gets no invented past. */
  async seed(operations: Operations, radio: VirtualRadio, locale = 'en'): Promise<void> {
    const isNew = operations.history.count() === 0;
    // Home Assistant has not been asked yet, so its language is known only if an earlier start stored it.
    const t = translatorFor({ language: operations.home.facts.household?.language ?? locale });
    if (isNew) this.#setTime(EARLIER_COOK_AGO_MS);
    this.#addIgrill(operations, radio);
    if (isNew) await this.#cookEarlier(operations, t);
    this.#addOtherBrands(operations, radio);
    if (isNew) await this.#cookSoFar(operations, t);
    this.#addTempoDisc(operations, radio);
    if (isNew) operations.devices.edit(TEMPO_DISC, { customName: t('demo.device.garden') });
    await this.clock.advance(isNew ? FORECASTING_MS : 0);
    if (!operations.cook.current) startBrisket(operations, t);
    await this.clock.join(this.#present);
    operations.system.countUptimeFromNow();
  }

  async #cookEarlier(operations: Operations, t: Translate): Promise<void> {
    this.#onIgrill = ROAST;
    await this.clock.advance(CONNECTING_MS);
    const { id } = operations.targets.startCook({ name: t('demo.roast.name'), targets: [], fromNow: true });
    addFood(operations, IGRILL, 'chicken_breast', t('demo.roast.chicken'), [pull(75)]);
    addPit(operations, 'pit_roasting', t('demo.roast.kettle'), 160, 220);
    operations.history.edit(id, { notes: t('demo.roast.notes') });
    await this.#tend(operations, EARLIER_COOK_MS);
    operations.alerts.acknowledge();
    operations.cook.end({ inPanel: true });
    this.#onIgrill = BRISKET;
  }

  async #cookSoFar(operations: Operations, t: Translate): Promise<void> {
    await this.clock.advance(CONNECTING_MS);
    const names = { [IGRILL]: t('demo.device.smoker'), [IBBQ]: 'Inkbird', [GOVEE]: 'Govee' };
    for (const [address, customName] of Object.entries(names)) operations.devices.edit(address, { customName });
    this.#setTime(UNDER_WAY_MS + FORECASTING_MS);
    const id = startBrisket(operations, t);
    const events: [hours: number, kind: TimelineEvent['kind']][] = [
      [SPRITZED_AT_HOURS, 'spritzed'],
      [FUELLED_AT_HOURS, 'fuel'],
    ];
    let passedMs = 0;
    for (const [hours, kind] of events) {
      await this.#tend(operations, hours * HOUR - passedMs);
      passedMs = hours * HOUR;
      operations.history.addEvent(id, { kind, text: null, probe: null });
    }
    await this.#tend(operations, UNDER_WAY_MS - passedMs);
  }

  /** Passes the time as a cook who does each step soon after it falls due. */
  async #tend(operations: Operations, ms: number): Promise<void> {
    for (let round = 0; round < Math.round(ms / ROUND_MS); round++) {
      await this.clock.lapse(ROUND_MS, this.#frameMs);
      for (const { id } of operations.cook.current?.foods.filter(dueStep) ?? []) operations.foods.advance(id);
    }
  }

  #setTime(agoMs: number): void {
    this.clock.jump(this.#present.now() - agoMs - this.clock.now());
  }

  /** Between cooks, the probes read what they would at the start of one. */
  #temperatures({ cook }: Operations, curves: readonly TemperatureCurve[]): number[] {
    const ms = cook.current ? this.clock.now() - cook.current.startedAt : 0;
    return curves.map((curve) => curve(ms));
  }

  #addIgrill(operations: Operations, radio: VirtualRadio): void {
    const scene = (): Scene => ({ probes: this.#temperatures(operations, this.#onIgrill), battery: 82 });
    radio.add(new IgrillEmulator({ address: IGRILL, model: 'igrill_v3', scene }), {
      rssi: -62,
      intervalMs: 10 * SECOND,
    });
  }

  #addOtherBrands(operations: Operations, radio: VirtualRadio): void {
    const { clock } = this;
    const sceneOf =
      (curves: readonly TemperatureCurve[], battery: number): SceneSource =>
      () => ({ probes: this.#temperatures(operations, curves), battery });
    const intervalMs = 15 * SECOND;
    radio.add(new IbbqEmulator({ address: IBBQ, clock, scene: sceneOf(SHOULDER, 64) }), { rssi: -71, intervalMs });
    radio.add(new GoveeEmulator({ address: GOVEE, scene: sceneOf(RIBS, 90) }), { rssi: -78, intervalMs });
    for (const address of [IGRILL, IBBQ, GOVEE]) adopt(operations, radio, address);
  }

  #addTempoDisc(operations: Operations, radio: VirtualRadio): void {
    const { clock } = this;
    const scene = (): Scene => {
      const [celsius, humidity] = weather(clock.now());
      return { probes: [celsius], humidity, battery: 96 };
    };
    const disc = new TempoDiscEmulator({ address: TEMPO_DISC, clock, scene });
    disc.log = Array.from({ length: LOGGED_HOURS }, (_, hour) =>
      weather(this.#present.now() - (LOGGED_HOURS - 1 - hour) * HOUR),
    );
    radio.add(disc, { rssi: -66, intervalMs: 30 * SECOND });
    adopt(operations, radio, TEMPO_DISC);
  }
}

function adopt({ devices }: Operations, radio: VirtualRadio, address: string): void {
  radio.advertiseNow(address);
  if (devices.find(address)) devices.edit(address, { adoption: 'adopted' });
}

const pull = (temperature: number): PlannedStep => plannedStep('pull', { temperature });

function addFood({ foods }: Operations, address: string, presetId: string, name: string, steps: PlannedStep[]): void {
  foods.add({ ...FOOD_DEFAULTS, presetId, name, steps }, [{ address, probeIndex: 1 }]);
}

function addPit({ pits }: Operations, presetId: string, name: string, low: number, high: number): void {
  pits.add({ ...PIT_DEFAULTS, presetId, name, low, high }, { address: IGRILL, probeIndex: 2 });
}

/** Answers with the cook's id. Each figure is whole in °F too, so it reads well in either unit. */
function startBrisket(operations: Operations, t: Translate): string {
  const cook = { name: t('demo.brisket.name'), addresses: [IGRILL, IBBQ, GOVEE], targets: [], fromNow: true };
  const { id } = operations.targets.startCook(cook);
  const [wrap, hold] = [plannedStep('wrap', { temperature: 80 }), plannedStep('hold', { above: 60 })];
  addFood(operations, IGRILL, 'brisket', t('preset.brisket'), [wrap, pull(95), hold]);
  addFood(operations, GOVEE, 'pork_ribs', t('demo.brisket.ribs'), [pull(90), hold]);
  addFood(operations, IBBQ, 'pulled_pork', t('demo.brisket.shoulder'), [pull(95), hold]);
  addPit(operations, 'pit_low_and_slow', t('demo.brisket.pit'), 95, 150);
  return id;
}
