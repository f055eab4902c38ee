import { Refusal } from '../common/errors.ts';
import { abandonedSince, close, hasUnfinishedFood } from '../cook/ending.ts';
import type { LiveCook } from '../cook/live-cook.ts';
import { withoutMember } from '../cook/model/assignments.ts';
import { type Cook, newCook, presentMembers } from '../cook/model/cook.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { HOTTEST_FOOD } from '../cook/signal/air.ts';
import type { Point } from '../cook/signal/series.ts';
import type { DeviceView, Reading } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import type { Context } from './context.ts';
import type { CookEvent } from './events.ts';
import { RecentReadings } from './recent-readings.ts';
import { Recorder } from './recorder.ts';
import { ResumableCook } from './resumable-cook.ts';

export interface CookStart extends Partial<Pick<Cook, 'name' | 'targetDurationSecs' | 'serveAt'>> {
  /** None: every thermometer that is being read. */
  readonly addresses?: readonly string[];
  /** It begins now, although its probes may have been heating for hours. */
  readonly fromNow?: boolean;
}

/** A change of what is in the cook. */
export interface Setup {
  /** Their devices join the cook. */
  readonly probes: readonly ProbeRef[];
  /** It is first tried out without `live`, so that one which is refused changes nothing. */
  change(cook: Cook, now: number, live: LiveCook | null): Cook;
  events?(before: Cook, after: Cook): CookEvent[];
}

export const MAX_NAME_LENGTH = 200;
export const shortName = (name: string): string => [...name].slice(0, MAX_NAME_LENGTH).join('');

const NO_SETUP: Setup = { probes: [], change: (cook) => cook };

/** Those that are set up, and those beside them that may be in food which is set up next. With none set up, all. */
function probesToDateBy(devices: readonly DeviceView[], setUp: readonly ProbeRef[]): ProbeRef[] {
  const others = devices.flatMap(({ address, probes }) => {
    const isBeside = setUp.some((probe) => probe.address === address);
    return probes
      .filter(({ celsius }) => setUp.length === 0 || (isBeside && (celsius ?? Infinity) <= HOTTEST_FOOD))
      .map(({ index }) => ({ address, probeIndex: index }));
  });
  return [...setUp, ...others];
}

/** The running cook, of which there is at most one. A command that is refused changes nothing. */
export class ActiveCook {
  readonly #context: Context;
  readonly #recent = new RecentReadings();
  readonly #resumable: ResumableCook;
  #recorder: Recorder | null = null;

  constructor(context: Context) {
    this.#context = context;
    this.#resumable = new ResumableCook(context);
    context.store.replacements.listen(() => this.#recorder?.storeAgain());
    context.events.deviceRemovals.listen(({ address }) => this.#recent.forget(address));
  }

  get current(): Cook | null {
    return this.#recorder?.live.cook ?? null;
  }

  /** For the other operations. */
  get recorder(): Recorder | null {
    return this.#recorder;
  }

  /** The cook that ended last, for an hour, unless another has started. */
  get resumable(): { id: string; until: number } | null {
    return this.#recorder ? null : this.#resumable.offer;
  }

  /** The resumable cook, if it was ended from outside the panel with unfinished food. */
  get interrupted(): Cook | null {
    return this.#recorder ? null : this.#resumable.interrupted;
  }

  has(address: string): boolean {
    return this.#recorder?.live.has(address) ?? false;
  }

  /** What a probe has read since a time of day, whether or not it is in the cook. */
  pointsOf(probe: ProbeRef, from: number): Point[] {
    const live = this.has(probe.address) ? this.#recorder?.live : undefined;
    if (!live) return this.#recent.pointsOf(probe).filter(({ at }) => at > from);
    const points = live.signals.of(probe).all.between(live.elapsedAt(from), Infinity);
    return points.map((point) => ({ ...point, at: Math.floor(point.at + live.memory.clockSetMs) }));
  }

  /** At start-up: the newest cook that was not ended goes on, however old it is. */
  carryOn(): void {
    const { store, logs } = this.#context;
    const [cook, ...others] = store.cooks.unended();
    for (const other of others) this.#finish(new Recorder(this.#context, other), 'server_restart_duplicate');
    if (!cook) return;
    logs.of('session').info(`Resuming the cook ${cook.name ?? cook.id}`);
    this.#record(cook).resume();
  }

  /** Ends the running cook first. `setup` may be made from the addresses of the cook's devices. */
  start(plan: CookStart = {}, setupFor: (addresses: readonly string[]) => Setup = () => NO_SETUP): Cook {
    const { addresses = [], targetDurationSecs = null } = plan;
    const chosen = (addresses.length > 0 ? addresses : this.#liveThermometers()).map(
      (address) => this.#context.fleet.get(address).address,
    );
    const setup = setupFor(chosen);
    if (chosen.length + setup.probes.length === 0) throw new Refusal('no_devices', msg('refusal.cook.noThermometer'));
    if (targetDurationSecs !== null && !(Number.isSafeInteger(targetDurationSecs) && targetDurationSecs > 0)) {
      throw new Refusal('invalid_payload', msg('input.positiveInt'), 'targetDurationSecs');
    }
    return this.#start(plan, chosen, setup);
  }

  /** With no cook running this starts one, so that nothing that is set up is ever silently unarmed. */
  setUp(setup: Setup): Cook {
    const recorder = this.#recorder;
    if (!recorder) return this.#start({}, this.#liveThermometers(), setup);
    const addresses = setup.probes.map(({ address }) => this.addressOf(address));
    setup.change(recorder.live.cook, this.#context.clock.now(), null);
    for (const address of new Set(addresses)) if (!this.has(address)) this.addDevice(address);
    return recorder.change((live, now, caused) => {
      const before = live.cook;
      live.update(setup.change(before, now, live), now);
      caused.push(...(setup.events?.(before, live.cook) ?? []));
      return live.cook;
    });
  }

  /** One who ends it in the panel has seen what is unfinished, and needs no notice of that. */
  end({ inPanel = false } = {}): Cook {
    const recorder = this.require();
    return this.#end(recorder, 'user', !inPanel && hasUnfinishedFood(recorder.live));
  }

  /** Goes on with the cook that ended last, with its plans. `id` guards against a button that is about an earlier one. */
  resume(id?: string): Cook {
    const { events, logs } = this.#context;
    if (this.#recorder) throw new Refusal('session_active', msg('refusal.cook.alreadyRunning'));
    const { cook, meanwhile } = this.#resumable.reopen(id, this.#recent);
    logs.of('session').info(`Resuming the cook ${cook.name ?? cook.id}`);
    const recorder = this.#record(cook);
    recorder.resume((address) => meanwhile.get(address) ?? []);
    events.cooks.emit({ type: 'started', cook: recorder.live.cook });
    return recorder.live.cook;
  }

  /** Deletes the running cook with all its data. */
  discard(): Cook {
    const { store, events, logs } = this.#context;
    const recorder = this.require();
    this.#recorder = null;
    recorder.change((live, now) => close(live, now, now, 'user'));
    const { cook } = recorder.live;
    store.write(() => store.cooks.delete(cook.id));
    logs.of('session').info(`Discarded the cook ${cook.name ?? cook.id}`);
    events.cooks.emit({ type: 'discarded', cook });
    store.shrink();
    return cook;
  }

  /** Goes on watching the pits although every food is finished, until another food is added. */
  keepWatching(keepWatching: boolean): Cook {
    this.require();
    return this.setUp({ probes: [], change: (cook) => ({ ...cook, keepWatching }) });
  }

  /** Adding a member again changes nothing. */
  addDevice(address: string): Cook {
    this.#context.fleet.get(address);
    const recorder = this.require();
    const device = this.#adopted(address);
    return recorder.change((live, now, caused) => {
      const wasMember = live.cook.members.some((member) => member.address === device.address);
      if (!live.has(device.address))
        recorder.join(device, now, this.#recent.take(device.address, wasMember ? now : live.cook.startedAt, now));
      caused.push({ type: 'joined', cook: live.cook, address: device.address });
      return live.cook;
    });
  }

  /** What it has recorded stays. */
  removeDevice(given: string): Cook {
    return this.require().change((live, now, caused) => {
      const member = presentMembers(live.cook).find(({ address }) => address === given.toUpperCase());
      if (!member) throw new Refusal('device_not_found', msg('refusal.device.notInCook', { device: given }));
      const { address } = member;
      live.expect(address, { silentSince: now, missedFrom: now });
      live.update(withoutMember(live.cook, member, now), now);
      live.acknowledge(
        live.alerts.all().filter((alert) => alert.address === address),
        now,
      );
      caused.push({ type: 'left', cook: live.cook, address }, { type: 'targeted', cook: live.cook, address });
      return live.cook;
    });
  }

  /**
   * Refuses a probe that its device is known not to have. The iGrill API takes any probe of any device, so the
   * commands that it uses do not ask this themselves.
   */
  requireProbe({ address, probeIndex }: ProbeRef): void {
    const device = this.#context.fleet.find(address);
    const indexes = device?.probes.map(({ index }) => index) ?? [];
    if (!device || indexes.length === 0 || indexes.includes(probeIndex)) return;
    const values = { device: device.name, index: probeIndex, indexes: indexes.join(', ') };
    throw new Refusal('not_found', msg('refusal.device.otherProbes', values));
  }

  require(): Recorder {
    if (!this.#recorder) throw new Refusal('no_active_session', msg('refusal.cook.notRunning'));
    return this.#recorder;
  }

  /** The address in upper case. A cook's member is accepted even if the fleet has not seen it since the start. */
  addressOf(address: string | undefined): string {
    if (address === undefined) throw new Refusal('no_devices', msg('refusal.cook.noDevice'));
    return this.has(address.toUpperCase()) ? address.toUpperCase() : this.#context.fleet.get(address).address;
  }

  /** `announce` emits the reading, after it is stored and before its alerts. */
  read(reading: Reading, announce: () => void): void {
    if (this.#recorder?.live.has(reading.address)) {
      this.#recorder.read(reading, announce);
      return;
    }
    if (this.#context.fleet.find(reading.address)?.adoption === 'adopted') this.#recent.add(reading);
    announce();
  }

  deviceChanged(device: DeviceView): void {
    // A cook that came over from the original server names devices that were never adopted here.
    if (this.has(device.address) && device.adoption === 'nearby') this.#adopted(device.address);
    else this.#recorder?.deviceChanged(device);
  }

  #start(
    { name = null, targetDurationSecs = null, serveAt = null, fromNow }: CookStart,
    chosen: readonly string[],
    setup: Setup,
  ): Cook {
    const { fleet, store, clock, logs } = this.#context;
    const addresses = [...new Set([...chosen, ...setup.probes.map(({ address }) => fleet.get(address).address)])];
    setup.change(newCook(clock.now()), clock.now(), null);

    if (this.#recorder) this.end({ inPanel: true });
    store.dismissDamage();
    this.#resumable.forget();
    const devices = addresses.map((address) => this.#adopted(address));
    const joinedAt = clock.now();
    const wentOnAt = fromNow ? joinedAt : this.#recent.wentOnAt(probesToDateBy(devices, setup.probes), joinedAt);
    // Cooks do not overlap, though a thermometer that was not in the last one may have been hot all through it.
    const lastEndedAt = store.cooks.list({ limit: 1, offset: 0 })[0]?.endedAt ?? wentOnAt;
    const startedAt = Math.min(Math.max(wentOnAt, lastEndedAt), joinedAt);
    const cook = newCook(startedAt, { name: name === null ? null : shortName(name), targetDurationSecs, serveAt });
    // The readings from before it was set up are stored at once, and need a cook to belong to.
    store.write(() => store.cooks.save(cook));
    const recorder = this.#record(cook);
    logs.of('session').info(`Started the cook ${cook.name ?? cook.id} with ${addresses.join(', ')}`);
    return recorder.change((live, now, caused) => {
      for (const device of devices)
        recorder.join(device, joinedAt, this.#recent.take(device.address, startedAt, joinedAt));
      live.update(setup.change(live.cook, now, live), now);
      caused.push({ type: 'started', cook: live.cook });
      return live.cook;
    });
  }

  #record(cook: Cook): Recorder {
    const { clock } = this.#context;
    const since = clock.elapsed();
    this.#recorder = new Recorder(this.#context, cook, () => this.#endIfAbandoned(clock.elapsed() - since));
    return this.#recorder;
  }

  #adopted(address: string): DeviceView {
    const { fleet } = this.#context;
    const device = fleet.get(address);
    return device.adoption === 'adopted' ? device : fleet.update(address, { adoption: 'adopted' });
  }

  #liveThermometers(): string[] {
    const devices = this.#context.fleet.all();
    return devices.filter(({ live, family }) => live && family.kind === 'thermometer').map(({ address }) => address);
  }

  #endIfAbandoned(runningMs: number): void {
    const recorder = this.#recorder;
    const lastReadAt = recorder && abandonedSince(recorder.live, this.#context.clock.now(), runningMs);
    if (recorder && lastReadAt !== null) this.#end(recorder, 'finished', false, lastReadAt);
  }

  #end(recorder: Recorder, reason: string, interrupted: boolean, endedAt?: number): Cook {
    this.#recorder = null;
    this.#resumable.keep(recorder.live, interrupted);
    return this.#finish(recorder, reason, endedAt);
  }

  #finish(recorder: Recorder, reason: string, endedAt?: number): Cook {
    const { store, logs } = this.#context;
    const cook = recorder.change((live, now, caused) => {
      close(live, now, endedAt ?? now, reason);
      caused.push({ type: 'ended', cook: live.cook });
      return live.cook;
    });
    logs.of('session').info(`Ended the cook ${cook.name ?? cook.id}`);
    store.write(() => store.samples.pack(cook.id));
    store.shrink();
    return cook;
  }
}
