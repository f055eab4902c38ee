import { createHash } from 'node:crypto';
import { ambientIndex } from '../../../src/devices/measurement.ts';
import { CombustionEmulator } from '../../../src/emulators/combustion.ts';
import { GoveeEmulator } from '../../../src/emulators/govee.ts';
import { IbbqEmulator } from '../../../src/emulators/ibbq.ts';
import { IgrillEmulator } from '../../../src/emulators/igrill.ts';
import { InkbirdEmulator } from '../../../src/emulators/inkbird.ts';
import { MeaterEmulator } from '../../../src/emulators/meater.ts';
import { TempSpikeEmulator } from '../../../src/emulators/tempspike.ts';
import { TogrillEmulator } from '../../../src/emulators/togrill.ts';
import { Tp25Emulator } from '../../../src/emulators/tp25.ts';

// What will happen in one cook, drawn from a seed. Times are whole seconds since the cook started.

const AMBIENT = ambientIndex();
const wired = { pitIndex: 2, hasPlugs: true };
const wireless = { pitIndex: AMBIENT, hasPlugs: false };
/** `staleAfter`: how long a value may outlive the last word from its device. */
const connected = { connects: true, broadcasts: false, staleAfter: 35 };
const broadcaster = { connects: false, broadcasts: true, staleAfter: 30 };

const BRANDS = [
  { Emulator: IgrillEmulator, model: 'igrill_v2', ...wired, ...connected },
  { Emulator: IbbqEmulator, model: 'ibbq_2', ...wired, ...connected, broadcasts: true },
  { Emulator: Tp25Emulator, model: 'thermopro_tp25', ...wired, ...connected },
  { Emulator: InkbirdEmulator, model: 'inkbird_idt_34c_b', ...wired, ...connected },
  { Emulator: MeaterEmulator, model: 'meater_original', ...wireless, ...connected },
  { Emulator: TogrillEmulator, model: 'togrill', ...wireless, ...connected },
  { Emulator: GoveeEmulator, model: 'govee_h5182', ...wired, ...broadcaster, staleAfter: 60 },
  { Emulator: TempSpikeEmulator, model: 'thermopro_tp960', ...wireless, ...broadcaster },
  { Emulator: CombustionEmulator, model: 'combustion_probe', ...wireless, ...broadcaster },
];

export const PIT_RANGE = { low: 105, high: 130 };
export const FOOD_INDEX = 1;
/** Temperatures move this often. */
const STEP = 20;
/** No fault reaches into the end of a cook, so that whatever is owed can be delivered. */
const CALM_END = 100;

export function dice(seed) {
  let throws = 0;
  const next = () => createHash('sha256').update(`${seed} ${throws++}`).digest().readUInt32BE() / 2 ** 32;
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    next,
    between,
    chance: (share) => next() < share,
    pick: (choices) => choices[between(0, choices.length - 1)],
    /** Small values are as likely as large ones. */
    ofAnySize: (least, most) => Math.round(least * (most / least) ** next()),
    some: (most, make) => Array.from({ length: between(0, most) }, make),
  };
}

export const during = (spans, second) => spans.some(({ from, to }) => second >= from && second < to);

export function planOf(seed) {
  const roll = dice(seed);
  const length = roll.between(8, 14) * 60;
  const moment = () => roll.between(1, length - CALM_END);
  const span = (longest, from = moment()) => ({
    from,
    to: Math.min(
      from + (roll.chance(0.5) ? roll.between(1, longest) : roll.ofAnySize(1, longest)),
      length - CALM_END + 1,
    ),
  });
  /** A broker or Home Assistant that loses power is silent for a while before its connections end. */
  const outage = () => {
    const { from, to } = span(200);
    return { from, to, noticedAt: Math.min(from + (roll.chance(0.5) ? roll.between(1, 30) : 0), to - 1) };
  };
  const devices = Array.from({ length: roll.pick([1, 1, 2, 2, 3]) }, (_, place) =>
    deviceOf(roll, place, { length, moment, span }),
  );
  // `atAlert`: it strikes at the next alert, when that is stored and told to nobody.
  const crashes = roll.some(2, () => ({ at: moment(), atAlert: roll.chance(0.4), downFor: roll.ofAnySize(1, 120) }));
  const jump = () => ({ at: moment(), ms: roll.pick([-1, 1]) * roll.ofAnySize(3000, 3 * 86_400_000) });
  return {
    seed,
    length,
    calmFrom: length - CALM_END,
    devices,
    crashes,
    timerSeconds: roll.between(60, length - CALM_END),
    adapterLosses: roll.some(1, () => span(200)),
    brokerOutages: roll.some(2, outage),
    coreOutages: roll.some(2, outage),
    jumps: roll.some(3, jump),
    acknowledgements: roll.some(1, moment),
  };
}

function deviceOf(roll, place, { length, moment, span }) {
  const brand = roll.pick(BRANDS);
  const target = roll.between(54, 80);
  const [doneAt, risePerSecond] = [moment(), roll.between(10, 25) / 1000];
  // Some food stalls just short of its target, and must never be called done.
  const hottest = roll.chance(0.25) ? target - 2 : target + 3;
  // A pit that falls faster than 0.1 °C a second looks like an open lid for a while.
  const fire = { rate: roll.pick([0, -0.07, -0.07, -0.2, 0.2]), from: roll.between(1, length / 2) };
  const mendedAt = fire.from + roll.between(150, length);
  const unplugged = brand.hasPlugs ? roll.some(1, () => span(300)) : [];
  const flatAt = brand.Emulator === IgrillEmulator && roll.chance(0.5) ? moment() : Infinity;
  return {
    ...brand,
    mac: `70:91:8F:00:00:0${place + 1}`,
    // A Combustion probe is known by its serial number.
    address: brand.Emulator === CombustionEmulator ? `8F00000${place + 1}` : `70:91:8F:00:00:0${place + 1}`,
    target,
    fire: { ...fire, mendedAt },
    linkLosses: roll.some(2, () => span(300)),
    hangs: brand.connects ? roll.some(1, () => span(200)) : [],
    truthAt(second) {
      const stepped = second - (second % STEP);
      const drift = (from) => Math.min(Math.max(stepped - from, 0) * Math.abs(fire.rate), 30);
      const food = Math.min(target + (stepped - doneAt) * risePerSecond, hottest);
      return {
        food: during(unplugged, second) ? null : Math.round(food),
        pit: Math.round(115 + Math.sign(fire.rate) * (drift(fire.from) - drift(mendedAt))),
        battery: second >= flatAt ? 10 : 80,
      };
    },
  };
}
