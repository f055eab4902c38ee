import { messageOf, Refusal } from '../common/errors.ts';
import {
  type Cook,
  labelOf,
  newCook,
  type ProbeRef,
  presentMembers,
  sameProbe,
  targetOf,
  timerOf,
} from '../cook/cook.ts';
import type { Outlook } from '../cook/insight/outlook.ts';
import { checkProbeIndex, checkTarget, type ProbeStatus, type Target, type TargetSettings } from '../cook/target.ts';
import { commandTimer, type Timer, type TimerCommand } from '../cook/timer.ts';
import type { DeviceView, ProbeValue, Reading } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import type { Context } from './context.ts';
import { Recorder } from './recorder.ts';

/** A target for one probe of a device that is named elsewhere. */
export type ProbeTarget = Omit<Target, 'address'>;

export interface CookPlan extends Partial<Pick<Cook, 'name' | 'targetDurationSecs' | 'serveAt'>> {
  /** None: every thermometer that is being read. */
  readonly addresses?: readonly string[];
  /** One without an address is copied to each device. One with an address brings its device in. */
  readonly targets?: readonly (ProbeTarget & { readonly address?: string })[];
}

/** What the running cook makes of one probe. */
export interface ProbeState {
  /** The target's label, else the probe's own name. */
  readonly label: string | null;
  readonly target: Target | null;
  readonly status: ProbeStatus | null;
  readonly timer: Timer | null;
  /** For food with a target and a live reading. */
  readonly outlook: Outlook | null;
}

export const MAX_NAME_LENGTH = 200;
export const shortName = (name: string): string => [...name].slice(0, MAX_NAME_LENGTH).join('');

/** The running cook, of which there is at most one. A command that is refused changes nothing. */
export class ActiveCook {
  readonly #context: Context;
  #recorder: Recorder | null = null;
  #outlookFault: string | null = null;

  constructor(context: Context) {
    this.#context = context;
    context.store.replacements.listen(() => this.#recorder?.storeAgain());
  }

  get current(): Cook | null {
    return this.#recorder?.live.cook ?? null;
  }

  /** For the other operations. */
  get recorder(): Recorder | null {
    return this.#recorder;
  }

  has(address: string): boolean {
    return this.#recorder?.live.has(address) ?? false;
  }

  probeState(probe: ProbeRef, celsius: number | null): ProbeState {
    const live = this.has(probe.address) ? this.#recorder?.live : undefined;
    if (!live) return { label: null, target: null, status: null, timer: null, outlook: null };
    return {
      label: labelOf(live.cook, probe),
      target: targetOf(live.cook, probe) ?? null,
      status: live.statusOf(probe, celsius),
      timer: timerOf(live.cook, probe) ?? null,
      outlook: celsius === null ? null : this.outlook(probe),
    };
  }

  /** Never throws: pushes, entities and the state all ask for it, and an alarm must not depend on the forecast. */
  outlook(probe: ProbeRef): Outlook | null {
    const { clock, logs } = this.#context;
    try {
      return this.#recorder?.live.insights.outlook(probe, clock.now()) ?? null;
    } catch (err) {
      if (messageOf(err) !== this.#outlookFault) logs.of('session').error({ err }, 'The outlook failed. Alarms go on');
      this.#outlookFault = messageOf(err);
      return null;
    }
  }

  /** The newest cook that was not ended goes on, however old it is. */
  resume(): void {
    const { store, logs } = this.#context;
    const [cook, ...others] = store.cooks.unended();
    for (const other of others) this.#finish(new Recorder(this.#context, other), 'server_restart_duplicate');
    if (!cook) return;
    logs.of('session').info(`Resuming the cook ${cook.name ?? cook.id}`);
    this.#recorder = new Recorder(this.#context, cook);
    this.#recorder.resume();
  }

  /** Ends the running cook first. */
  start({ addresses = [], targets = [], name = null, targetDurationSecs = null, serveAt = null }: CookPlan = {}): Cook {
    const { fleet, store, clock, logs } = this.#context;
    const chosen = addresses.length > 0 ? addresses : this.#liveThermometers();
    const named = [...chosen, ...targets.flatMap(({ address }) => address ?? [])];
    const all = [...new Set(named.map((address) => fleet.get(address).address))];
    const targetsFor = (address: string): Target[] =>
      checked(
        address,
        targets.filter((target) => (target.address?.toUpperCase() ?? address) === address),
      );
    const placed = all.map((address) => ({ address, targets: targetsFor(address) }));
    for (const { address, probeIndex } of targets) if (address) this.requireProbe({ address, probeIndex });
    if (all.length === 0) throw new Refusal('no_devices', msg('refusal.cook.noThermometer'));
    if (targetDurationSecs !== null && !(Number.isSafeInteger(targetDurationSecs) && targetDurationSecs > 0)) {
      throw new Refusal('invalid_payload', msg('input.positiveInt'), 'targetDurationSecs');
    }

    if (this.#recorder) this.end();
    store.dismissDamage();
    const devices = all.map((address) => this.#adopted(address));
    const cook = newCook(clock.now(), { name: name === null ? null : shortName(name), targetDurationSecs, serveAt });
    const recorder = new Recorder(this.#context, cook);
    this.#recorder = recorder;
    logs.of('session').info(`Started the cook ${cook.name ?? cook.id} with ${all.join(', ')}`);
    return recorder.change((live, _now, caused) => {
      for (const device of devices) recorder.join(device, cook.startedAt);
      for (const { address, targets } of placed)
        live.setTargets(address, targets, cook.startedAt, this.#probesOf(address));
      caused.push({ type: 'started', cook: live.cook });
      return live.cook;
    });
  }

  end(): Cook {
    const recorder = this.#require();
    this.#recorder = null;
    return this.#finish(recorder, 'user');
  }

  /** Deletes the running cook with all its data. */
  discard(): Cook {
    const { store, events, logs } = this.#context;
    const recorder = this.#require();
    this.#recorder = null;
    recorder.change((live, now) => live.end(now, 'user'));
    const { cook } = recorder.live;
    store.write(() => store.cooks.delete(cook.id));
    logs.of('session').info(`Discarded the cook ${cook.name ?? cook.id}`);
    events.cooks.emit({ type: 'discarded', cook });
    store.shrink();
    return cook;
  }

  /** Adding a member again changes nothing. */
  addDevice(address: string): Cook {
    this.#context.fleet.get(address);
    const recorder = this.#require();
    const device = this.#adopted(address);
    return recorder.change((live, now, caused) => {
      if (!live.has(device.address)) recorder.join(device, now);
      caused.push({ type: 'joined', cook: live.cook, address: device.address });
      return live.cook;
    });
  }

  /** What it has recorded stays. */
  removeDevice(address: string): Cook {
    return this.#require().change((live, now, caused) => {
      const member = presentMembers(live.cook).find((member) => member.address === address.toUpperCase());
      if (!member) throw new Refusal('device_not_found', msg('refusal.device.notInCook', { device: address }));
      live.removeMember(member, now);
      caused.push({ type: 'left', cook: live.cook, address: member.address });
      caused.push({ type: 'targeted', cook: live.cook, address: member.address });
      return live.cook;
    });
  }

  /** Replaces all targets of one device, by default the cook's first. A device that gets one joins the cook. */
  setTargets(given: string | null, targets: readonly ProbeTarget[]): { cook: Cook; address: string } {
    const recorder = this.#require();
    const address = this.#known(given ?? presentMembers(recorder.live.cook)[0]?.address);
    const placed = checked(address, targets);
    if (placed.length > 0 && !this.has(address)) this.addDevice(address);
    return recorder.change((live, now, caused) => {
      live.setTargets(address, placed, now, this.#probesOf(address));
      caused.push({ type: 'targeted', cook: live.cook, address });
      return { cook: live.cook, address };
    });
  }

  /** With no cook running this starts one, so that no target is ever silently unarmed. */
  setTarget(probe: ProbeRef, settings: TargetSettings): Cook {
    const target = { ...settings, probeIndex: probe.probeIndex, address: this.#known(probe.address) };
    this.requireProbe(target);
    if (!this.#recorder) return this.start({ targets: [target] });
    return this.setTargets(target.address, [...this.#otherTargets(target), target].sort(byProbe)).cook;
  }

  clearTarget({ address, probeIndex }: ProbeRef): void {
    const probe = { address: this.#known(address), probeIndex };
    if (this.current && targetOf(this.current, probe)) this.setTargets(probe.address, this.#otherTargets(probe));
  }

  /** A device that gets a timer joins the cook. */
  commandTimer(command: TimerCommand): Timer {
    const recorder = this.#require();
    const address = this.#known(command.address);
    checkProbeIndex(command.probeIndex, 'probe_index');
    if (!this.has(address)) {
      // Tried out first, so that a refused command brings no device in.
      commandTimer(timerOf(recorder.live.cook, { ...command, address }), command, this.#context.clock.now());
      this.addDevice(address);
    }
    return recorder.change((live, now, caused) => {
      const timer = live.commandTimer({ ...command, address }, now);
      caused.push({ type: 'timed', cook: live.cook, timer });
      return timer;
    });
  }

  /** Its alarm ends with it. A probe without one is no error. */
  removeTimer({ address, probeIndex }: ProbeRef): void {
    const probe = { address: this.#known(address), probeIndex };
    this.#recorder?.change((live, now, caused) => {
      const timer = timerOf(live.cook, probe);
      if (!timer) return;
      live.removeTimer(timer, now);
      caused.push({ type: 'untimed', cook: live.cook, timer });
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

  /** `announce` emits the reading, after it is stored and before its alerts. */
  read(reading: Reading, announce: () => void): void {
    if (this.#recorder?.live.has(reading.address)) this.#recorder.read(reading, announce);
    else announce();
  }

  deviceChanged(device: DeviceView): void {
    // A cook that came over from the original server names devices that were never adopted here.
    if (this.has(device.address) && device.adoption === 'nearby') this.#adopted(device.address);
    else this.#recorder?.deviceChanged(device);
  }

  #require(): Recorder {
    if (!this.#recorder) throw new Refusal('no_active_session', msg('refusal.cook.notRunning'));
    return this.#recorder;
  }

  /** The address in upper case. A cook's member is accepted even if the fleet has not seen it since the start. */
  #known(address: string | undefined): string {
    if (address === undefined) throw new Refusal('no_devices', msg('refusal.cook.noDevice'));
    return this.has(address.toUpperCase()) ? address.toUpperCase() : this.#context.fleet.get(address).address;
  }

  #adopted(address: string): DeviceView {
    const { fleet } = this.#context;
    const device = fleet.get(address);
    return device.adoption === 'adopted' ? device : fleet.update(address, { adoption: 'adopted' });
  }

  #probesOf(address: string): readonly ProbeValue[] {
    return this.#context.fleet.find(address)?.probes ?? [];
  }

  #liveThermometers(): string[] {
    const devices = this.#context.fleet.all();
    return devices.filter(({ live, family }) => live && family.kind === 'thermometer').map(({ address }) => address);
  }

  #otherTargets(probe: ProbeRef): Target[] {
    return this.current?.targets.filter((other) => other.address === probe.address && !sameProbe(probe, other)) ?? [];
  }

  #finish(recorder: Recorder, reason: string): Cook {
    const { store, logs } = this.#context;
    const cook = recorder.change((live, now, caused) => {
      live.end(now, reason);
      caused.push({ type: 'ended', cook: live.cook });
      return live.cook;
    });
    logs.of('session').info(`Ended the cook ${cook.name ?? cook.id}`);
    store.write(() => store.samples.pack(cook.id));
    store.shrink();
    return cook;
  }
}

const byProbe = (a: ProbeTarget, b: ProbeTarget): number => a.probeIndex - b.probeIndex;

function checked(address: string, targets: readonly ProbeTarget[]): Target[] {
  for (const [position, target] of targets.entries()) {
    checkProbeIndex(target.probeIndex, `targets.${position}`);
    checkTarget(target);
    if (targets.findIndex(({ probeIndex }) => probeIndex === target.probeIndex) < position) {
      const text = msg('refusal.target.duplicate', { index: target.probeIndex });
      throw new Refusal('invalid_payload', text, `targets.${position}`);
    }
  }
  return targets.map((target) => ({ ...target, address }));
}
