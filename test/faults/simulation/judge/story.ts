import { FOOD_INDEX } from '../brands.ts';
import { alertIdOf, isAlarm } from '../sleeper.ts';
import { during } from '../time.ts';
import { WITHIN } from './within.ts';

/** Past this many pushes a phone's daily allowance is spared. */
const MANY_PUSHES = 150;

/** What was true in each second of a cook, and what each far end knew. It asks the program nothing. */
export class Story {
  plan;
  record;
  length;
  /** Every stored alert, with the second in which it was raised. */
  alerts;
  /** By second: the state as a WebSocket subscriber had it, or `null` while the program was dead or had none. */
  states = [];
  /** By address: the live readings that were broadcast, with their seconds. */
  readings = new Map();
  /** The second from which the phone has had many pushes. */
  thriftyFrom;
  /** The urgent pushes, as `{ second, id, title, message }`. */
  alarms;
  #mustBeRead = new Map();

  constructor(plan, record) {
    this.plan = plan;
    this.record = record;
    this.length = record.seconds.length;
    this.alarms = record.seconds.flatMap(({ pushes }, second) =>
      pushes.filter(isAlarm).map((push) => ({ second, id: alertIdOf(push), title: push.title, message: push.message })),
    );
    for (const { address } of plan.devices) this.readings.set(address, []);
    const firstSeen = new Map();
    let state = null;
    for (const [second, { socket }] of record.seconds.entries()) {
      for (const { type, payload } of socket) {
        if (type === 'reading' && payload.sessionId && payload.data.error === null) {
          this.readings.get(payload.sensorId).push({ second, ...payload.data });
        }
        if (payload.alert && !firstSeen.has(payload.alert.id)) firstSeen.set(payload.alert.id, second);
        if (type !== 'state') continue;
        state = { ...state, ...payload };
        for (const { id } of state.alerts) if (!firstSeen.has(id)) firstSeen.set(id, second);
      }
      if (!this.wasRunning(second)) state = null;
      this.states.push(state);
    }
    // The clock can show the same time twice.
    this.alerts = record.stored.alerts.map((alert) => {
      const pushedAt = this.alarms.find(({ id }) => id === alert.id)?.second ?? Infinity;
      const [raisedAt, until] = [Date.parse(alert.raisedAt), Math.min(firstSeen.get(alert.id) ?? Infinity, pushedAt)];
      const second = record.seconds.findLastIndex((_, at) => at <= until && this.clockShowed(raisedAt, at));
      return { ...alert, second };
    });
    let pushes = 0;
    const count = (second) => (pushes += record.seconds[second].pushes.filter(({ title }) => title).length);
    this.thriftyFrom = this.firstSecond(0, (second) => count(second) >= MANY_PUSHES);
  }

  /** The second of a crash counts as dead, and as one in which the program may have run. */
  wasRunning = (second) => !during(this.record.downtimes, second);
  crashedIn = (second) => this.record.downtimes.some(({ from }) => from === second);
  mayHaveRun = (second) => this.wasRunning(second) || this.crashedIn(second);

  inRange = (device, second) =>
    !during(device.linkLosses, second) &&
    !during(this.plan.adapterLosses, second) &&
    !this.truthOf(device, second).isOff;
  answers = (device, second) => this.inRange(device, second) && !during(device.hangs, second);
  truth = (second) => this.record.seconds[Math.max(second, 0)].truth;
  truthOf = (device, second) => this.truth(second).stations[device.place];
  shownAlert = (id, second) => this.states[second]?.alerts.find((alert) => alert.id === id);

  /** `undefined` for a sensor that the plan says nothing of. */
  celsius(device, index, second) {
    const { food, pit } = this.truthOf(device, second).shown;
    return index === FOOD_INDEX ? food : index === device.pitIndex ? pit : undefined;
  }

  clockShowed(epochMs, second) {
    const { wallAt } = this.record.seconds[second];
    return epochMs >= wallAt && epochMs <= wallAt + 1000;
  }

  /** By second: whether the program has had the time to read a device again after whatever came between them. */
  mustBeRead(device) {
    if (!this.#mustBeRead.has(device)) {
      const excused = this.absencesOf(device, this.record.downtimes);
      const isRead = (second) => !during(excused, second) && !this.truthOf(device, second).isOff;
      this.#mustBeRead.set(device, this.bySecond(isRead));
    }
    return this.#mustBeRead.get(device);
  }

  /** The spans in which a device is away, each with the time that it takes to read it again. */
  absencesOf(device, downtimes = []) {
    const absences = [...device.linkLosses, ...this.plan.adapterLosses, ...downtimes];
    const excused = device.hangs.map(({ from, to }) => ({ from, to: to + WITHIN.reconnectAfterHang, backsOff: true }));
    // The back-off that a hang has built up lasts until the device has been read.
    for (const { from, to } of absences.toSorted((a, b) => a.from - b.from)) {
      const isBackingOff = excused.some((span) => span.backsOff && from < span.to && to > span.from);
      excused.push({ from, to: to + (isBackingOff ? WITHIN.backOff : WITHIN.reconnect), backsOff: isBackingOff });
    }
    return excused;
  }

  /** Whether the program has had the time to catch up on `mqtt` or `push`. */
  mustBeCaughtUp(path, second) {
    const { restart, silence } = WITHIN[path];
    const excuses = ({ from, to, restartsAt }) =>
      second >= from && second < to + (restartsAt === null ? silence : restart);
    const outages = path === 'mqtt' ? this.plan.brokerOutages : this.plan.coreOutages;
    return !outages.some(excuses) && !this.record.downtimes.some(excuses);
  }

  /** Jumps that the program could not have measured, because it was dead or about to die. */
  get unseenJumps() {
    const blind = this.record.downtimes.map(({ from, to }) => ({ from: from - WITHIN.noticingAJump, to: to + 1 }));
    return this.plan.jumps.filter(({ at }) => during(blind, at));
  }

  bySecond(valueAt) {
    return this.record.seconds.map((_, second) => valueAt(second));
  }

  /** `Infinity` for none. */
  firstSecond(from, holds) {
    for (let second = from; second < this.length; second++) if (holds(second)) return second;
    return Infinity;
  }

  /** Whether the phone got a push that fits, from one second up to and including another. */
  phoneGot(from, to, fits) {
    return this.record.seconds.slice(Math.max(from, 0), to + 1).some(({ pushes }) => pushes.some(fits));
  }
}
