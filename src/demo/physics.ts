import { HOUR, MINUTE } from '../common/clock.ts';

/** °C by milliseconds since the cook began. */
export type TemperatureCurve = (ms: number) => number;

const SIMULATED_MINUTES = 24 * 60;

export interface Fire {
  readonly celsius: number;
  readonly lidOpenedAtHours: readonly number[];
  /** It burns down for a while before that. */
  readonly fuelledAtHours?: number;
}

const BURNS_DOWN = { minutes: 35, byCelsius: 13 };

/** A pit that comes up to heat, wanders a little, and dips whenever its lid is opened. */
export function pit({ celsius, lidOpenedAtHours, fuelledAtHours = Infinity }: Fire): TemperatureCurve {
  return (ms) => {
    const minutes = ms / MINUTE;
    const wander = 1.6 * Math.sin(minutes / 13) + 0.8 * Math.sin(minutes / 4.3);
    const sinceFuel = minutes - fuelledAtHours * 60;
    const burntDown = sinceFuel < 0 ? Math.max(0, 1 + sinceFuel / BURNS_DOWN.minutes) ** 2 : Math.exp(-sinceFuel / 4);
    const sinceLid = lidOpenedAtHours.map((hours) => (ms - hours * HOUR) / MINUTE).filter((since) => since > 0);
    const dip = sinceLid.reduce((sum, since) => sum + 9 * since * Math.exp(-since / 2), 0);
    return celsius - 35 * Math.exp(-minutes / 5) + wander - dip - BURNS_DOWN.byCelsius * burntDown;
  };
}

export interface Cut {
  readonly pit: TemperatureCurve;
  /** How slowly heat soaks in. */
  readonly lagMinutes: number;
  /** How long its wet surface holds it back. */
  readonly stallMinutes: number;
  /** Then it comes off and is held warm. */
  readonly doneC: number;
}

const FRIDGE_C = 5;
const WET_SURFACE_C = 76;
/** In a cooler, where it loses its heat slowly. */
const HOLDING = { celsius: 62, lagMinutes: 240 };

export function food({ pit, lagMinutes, stallMinutes, doneC }: Cut): TemperatureCurve {
  const byMinute = [FRIDGE_C];
  let [outer, core, stalledMinutes, resting] = [FRIDGE_C, FRIDGE_C, 0, false];
  for (let minute = 0; minute < SIMULATED_MINUTES; minute++) {
    resting ||= core > doneC;
    if (core > WET_SURFACE_C - 14) stalledMinutes++;
    const wet = stallMinutes && 1 / (1 + Math.exp((stalledMinutes - stallMinutes) / (stallMinutes / 6)));
    const surface = resting ? HOLDING.celsius : wet * WET_SURFACE_C + (1 - wet) * pit(minute * MINUTE);
    outer += (surface - outer) / (resting ? HOLDING.lagMinutes : lagMinutes);
    core += (outer - core) / (lagMinutes / 5);
    byMinute.push(core);
  }
  return (ms) => {
    const minutes = Math.min(Math.max(ms / MINUTE, 0), SIMULATED_MINUTES);
    const [before = core, after = before] = byMinute.slice(Math.floor(minutes), Math.floor(minutes) + 2);
    return before + (after - before) * (minutes % 1);
  };
}

/** Mild days and damp nights, by epoch milliseconds. */
export function weather(at: number): [celsius: number, humidity: number, dewPoint: number] {
  const days = at / (24 * HOUR);
  const warmth = Math.sin(2 * Math.PI * (days - 0.35)) + 0.6 * Math.sin(days * 1.1);
  const [celsius, humidity] = [14 + 4 * warmth, 68 - 13 * warmth];
  // The rule of thumb for damp air: a degree lower for every 5 % of humidity.
  return [celsius, humidity, celsius - (100 - humidity) / 5];
}
