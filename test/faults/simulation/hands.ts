import { dice } from './dice.ts';
import { MINUTE } from './time.ts';

/** What the person does at the pit. They go when an alarm has got them up, or else much later by themselves. */
export class Hands {
  /** As `{ second, what, place }`, where `place` is that of the thermometer. */
  deeds = [];
  /** What has been told to the program, in the same form. */
  typed = [];
  /** When the last food came off or out of its hold. */
  dinnerAt = Infinity;
  #plan;
  #yard;
  #typing;
  #roll;
  #second = 0;
  #errands = [];
  /** Waits while the program is dead. */
  #toType = [];
  #neglectedFor = 0;
  #finished = new Set();

  constructor(plan, yard, typing) {
    this.#plan = plan;
    this.#yard = yard;
    this.#typing = typing;
    this.#roll = dice(`${plan.seed} hands`);
  }

  get hasToType() {
    return this.#toType.length > 0;
  }

  visitAt = (second) => this.#errands.push({ at: second, act: () => this.#visit() });

  pass(second) {
    this.#second = second;
    for (const { act } of this.#errands.filter(({ at }) => at === second)) act();
    const isNeeded = this.#yard.fire.hasFailed || this.#yard.stations.some(needsHands);
    this.#neglectedFor = isNeeded ? this.#neglectedFor + 1 : 0;
    if (this.#neglectedFor >= this.#plan.patience) this.#visit();
  }

  async type() {
    for (const { send, ...what } of this.#toType.splice(0)) {
      await send();
      this.typed.push({ ...what, second: this.#second });
    }
  }

  #visit() {
    const { fire, stations } = this.#yard;
    this.#neglectedFor = 0;
    if (fire.hasFailed) {
      this.#did(fire.state === 'dying' ? 'relights the fire' : 'chokes the fire');
      fire.openLid(this.#second + this.#roll.between(30, 120));
      fire.tend();
    }
    for (const station of stations.filter(needsHands)) {
      if (station.isFrozen) this.#did('restarts the thermometer', station);
      station.isFrozen = false;
      if (station.meat.place === 'cooler') {
        if (isTooCold(station)) this.#serveHeld(station);
        continue;
      }
      if (station.probe !== 'food') this.#did('puts the probe back', station);
      station.probe = 'food';
      fire.openLid(this.#second + this.#roll.between(20, 60));
      if (station.isDone) this.#takeOff(station);
      else if (station.dueStep) this.#doStep(station);
    }
  }

  #doStep(station) {
    const { action, setPoint } = station.dueStep;
    const confirm = () =>
      this.#say(`confirms the ${action}`, station, () => this.#typing.confirm(station.device, action));
    this.#did(`does the ${action}`, station);
    station.hasStepped = true;
    if (action === 'sear') {
      this.#yard.fire.tend(setPoint);
      // Unconfirmed, nothing could tell a sear from a grease fire.
      confirm();
      return;
    }
    const takes = this.#roll.between(MINUTE, 3 * MINUTE);
    station.meat.isWrapped = true;
    this.#yard.fire.openLid(this.#second + takes);
    if (this.#roll.chance(0.5)) station.probe = 'hand';
    this.#after(takes, () => {
      station.probe = 'food';
    });
    if (this.#plan.habits.confirmsSteps) this.#after(this.#roll.pick([1, takes]), confirm);
  }

  #takeOff(station) {
    const { usesPlans, confirmsSteps } = this.#plan.habits;
    const { device, cut, meat } = station;
    this.#did(cut.hold ? 'puts the food in the cooler' : 'takes the food off', station);
    meat.place = cut.hold ? 'cooler' : 'table';
    if (usesPlans && confirmsSteps) this.#say('confirms the pull', station, () => this.#typing.confirm(device, 'pull'));
    const next = device.pieces[station.piece + 1];
    if (next) this.#changePiece(station, next);
    else if (!cut.hold) this.#finish(station);
    else {
      if (!usesPlans) this.#say('sets a range for the hold', station, () => this.#typing.holdByRange(device, cut));
      this.#after(cut.hold.seconds, () => meat.place === 'cooler' && this.#serveHeld(station));
    }
    const isEmpty = ({ meat, piece, device }) => meat.place !== 'pit' && piece === device.pieces.length - 1;
    if (!this.#yard.stations.every(isEmpty)) return;
    this.#did('shuts the fire down');
    this.#yard.fire.shutDown();
  }

  #changePiece(station, next) {
    // Whoever works with targets leaves one that still fits as it is.
    const isTyped = this.#plan.habits.usesPlans || next !== station.cut;
    station.probe = 'hand';
    this.#after(this.#roll.between(30, 5 * MINUTE), () => {
      this.#did('puts the next piece on', station);
      station.nextPiece();
      this.#yard.fire.openLid(this.#second + 30);
      if (!isTyped) return;
      const add = () => this.#say('sets up the next piece', station, () => this.#typing.addFood(station.device, next));
      this.#after(this.#roll.between(1, 60), add);
    });
  }

  #serveHeld(station) {
    this.#did('serves the held food', station);
    station.meat.place = 'table';
    this.#say('ends the hold', station, () => this.#typing.endHold(station.device));
    this.#finish(station);
  }

  #finish(station) {
    const { probeAfter, switchesOffAfter } = this.#plan.habits;
    station.probe = probeAfter === 'unplugged' && !station.device.hasPlugs ? 'hand' : probeAfter;
    this.#finished.add(station);
    if (this.#finished.size < this.#yard.stations.length) return;
    this.dinnerAt = this.#second;
    if (switchesOffAfter === null) return;
    this.#after(switchesOffAfter, () => {
      this.#did('switches off');
      for (const each of this.#yard.stations) each.isOff = true;
    });
  }

  #after(seconds, act) {
    this.#errands.push({ at: this.#second + seconds, act });
  }

  #did(what, station?) {
    this.deeds.push({ second: this.#second, what, place: station?.device.place });
  }

  #say(what, station, send) {
    this.#toType.push({ what, place: station.device.place, send });
  }
}

const isTooCold = ({ meat, cut }) => meat.core <= cut.hold.above + 1;

function needsHands(station) {
  const { meat, probe, isFrozen, isDone, dueStep } = station;
  if (meat.place === 'table') return false;
  if (meat.place === 'cooler') return isFrozen || isTooCold(station);
  return probe !== 'hand' && (isFrozen || probe !== 'food' || isDone || dueStep !== null);
}
