import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { BeaconEmulator } from '../../src/emulators/beacon.ts';
import { CombustionEmulator } from '../../src/emulators/combustion.ts';
import { GoveeEmulator } from '../../src/emulators/govee.ts';
import { IbbqEmulator } from '../../src/emulators/ibbq.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { InkbirdEmulator } from '../../src/emulators/inkbird.ts';
import { MeaterEmulator } from '../../src/emulators/meater.ts';
import { TempoDiscEmulator } from '../../src/emulators/tempo-disc.ts';
import { TempSpikeEmulator } from '../../src/emulators/tempspike.ts';
import { TogrillEmulator } from '../../src/emulators/togrill.ts';
import { Tp25Emulator } from '../../src/emulators/tp25.ts';
import { ADDRESS } from '../support/fleet-rig.ts';

/** By model id or, failing that, by family id. */
const EMULATORS = {
  combustion: CombustionEmulator,
  govee: GoveeEmulator,
  ibbq: IbbqEmulator,
  igrill: IgrillEmulator,
  inkbird: InkbirdEmulator,
  meater: MeaterEmulator,
  'tempo-disc': TempoDiscEmulator,
  thermopro: TempSpikeEmulator,
  thermopro_tp25: Tp25Emulator,
  togrill: TogrillEmulator,
};

/** An emulator for each model of the family. */
export const emulatorsOf = (family) =>
  family.models.map((model) => ({
    family,
    model,
    create(scene, clock = new VirtualClock(0), address = ADDRESS) {
      const Emulator = family.beacon ? BeaconEmulator : (EMULATORS[model.id] ?? EMULATORS[family.id]);
      return new Emulator({ address, clock, model: model.id, scene: () => scene });
    },
  }));
