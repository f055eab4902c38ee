import { benchOf } from '../../../radio/bench.ts';
import { eventually } from '../../home-assistant/programs.ts';

/** What the radio contract needs, for a radio inside the virtual machine. */
export const worldOf = async (rig, backEnd, adapter) => ({
  radio: await rig.radio(backEnd, adapter),
  air: rig.air,
  until: eventually,
});

export const benchIn = async (rig, backEnd, adapter) => benchOf(await worldOf(rig, backEnd, adapter));
