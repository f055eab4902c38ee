import { Fire } from './fire.ts';
import { Station } from './station.ts';

/** All that is physical: one pit, with a thermometer for each food in it. */
export class Yard {
  fire;
  stations;

  constructor({ fire, devices }) {
    this.fire = new Fire(fire);
    this.stations = devices.map((device) => new Station(device, this.fire.air));
  }

  /** Lets a second pass, and gives what is true in it. */
  pass(second) {
    this.fire.pass(second);
    const { state, setPoint, heat, air } = this.fire;
    const stations = this.stations.map((station) => {
      station.pass(second, air);
      const { piece, meat, probe, isUnplugged, isFrozen, isOff, hasStepped, shown } = station;
      return { piece, core: meat.core, place: meat.place, probe, isUnplugged, isFrozen, isOff, hasStepped, shown };
    });
    return { fire: state, setPoint, heat, air, stations };
  }
}
