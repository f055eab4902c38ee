import { during, FOOD_INDEX } from './plan.ts';

/** What was true in each second of a cook, and what each far end knew. It asks the program nothing. */
export class Story {
  plan;
  record;
  /** Every stored alert, with the second in which it was raised. */
  alerts;
  /** By second: the state as a WebSocket subscriber had it, or `null` while the program was dead. */
  states = [];
  /** By address: the live readings that were broadcast, with their seconds. */
  readings = new Map();

  constructor(plan, record) {
    this.plan = plan;
    this.record = record;
    for (const { address } of plan.devices) this.readings.set(address, []);
    const firstSeen = new Map();
    let state = null;
    for (const [second, { socket, running }] of record.seconds.entries()) {
      for (const { type, payload } of socket) {
        if (type === 'state') state = { ...state, ...payload };
        if (type === 'reading' && payload.sessionId && payload.data.error === null) {
          this.readings.get(payload.sensorId).push({ second, ...payload.data });
        }
        for (const { id } of state?.alerts ?? []) if (!firstSeen.has(id)) firstSeen.set(id, second);
      }
      if (!running) state = null;
      this.states.push(state);
    }
    this.alerts = record.stored.alerts.map((alert) => {
      // The clock can show the same time twice.
      const raisedAt = Date.parse(alert.raisedAt);
      const until = firstSeen.get(alert.id) ?? Infinity;
      const fits = ({ wallAt }, second) => second <= until && raisedAt >= wallAt && raisedAt <= wallAt + 1000;
      return { ...alert, second: record.seconds.findLastIndex(fits) };
    });
  }

  /** A second in which the program crashed counts as both. */
  wasRunning = (second) => this.record.seconds[second]?.running ?? true;
  mayHaveRun = (second) => this.wasRunning(second) || this.record.crashes.includes(second);

  inRange = (device, second) => !during(device.linkLosses, second) && !during(this.plan.adapterLosses, second);
  answers = (device, second) => this.inRange(device, second) && !during(device.hangs, second);
  canBeRead = (device, second) => this.wasRunning(second) && this.answers(device, second);
  brokerIsUp = (second) => !during(this.plan.brokerOutages, second);
  coreIsUp = (second) => !during(this.plan.coreOutages, second);

  /** `undefined` for a sensor that the plan says nothing of. */
  celsius(device, index, second) {
    const { food, pit } = device.truthAt(Math.max(second, 0));
    return index === FOOD_INDEX ? food : index === device.pitIndex ? pit : undefined;
  }

  /** For each second, for how many in a row `holds` has been true, that one included. */
  streaks(holds, before = 0) {
    let streak = before;
    return this.record.seconds.map((_, second) => {
      streak = holds(second) ? streak + 1 : 0;
      return streak;
    });
  }
}

/** Whether `holds` in any of the `count` seconds before `second`, or in it. */
export function lately(second, count, holds) {
  for (let earlier = second; earlier >= second - count; earlier--) if (holds(earlier)) return true;
  return false;
}
