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

export const FOOD_INDEX = 1;

const wired = { pitIndex: 2, hasPlugs: true };
const wireless = { pitIndex: ambientIndex(), hasPlugs: false };
const connected = { connects: true, broadcasts: false };
/** `staleAfter`: how many seconds a value may outlive the last word from its device. */
const broadcaster = { connects: false, broadcasts: true, staleAfter: 30 };

export const BRANDS = [
  { Emulator: IgrillEmulator, model: 'igrill_v2', ...wired, ...connected, runsFlat: true },
  { Emulator: IgrillEmulator, model: 'igrill_v3', ...wired, ...connected, runsFlat: true, weighsPropane: true },
  { Emulator: IbbqEmulator, model: 'ibbq_2', ...wired, ...connected, broadcasts: true },
  { Emulator: Tp25Emulator, model: 'thermopro_tp25', ...wired, ...connected },
  { Emulator: InkbirdEmulator, model: 'inkbird_idt_34c_b', ...wired, ...connected },
  { Emulator: MeaterEmulator, model: 'meater_original', ...wireless, ...connected, readsAirAboveFood: true },
  { Emulator: TogrillEmulator, model: 'togrill', ...wireless, ...connected },
  { Emulator: GoveeEmulator, model: 'govee_h5182', ...wired, ...broadcaster, staleAfter: 60 },
  { Emulator: TempSpikeEmulator, model: 'thermopro_tp960', ...wireless, ...broadcaster },
  { Emulator: CombustionEmulator, model: 'combustion_probe', ...wireless, ...broadcaster, isKnownBySerial: true },
];
