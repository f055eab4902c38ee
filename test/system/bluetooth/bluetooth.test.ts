// Booting is slow, so all scenarios share one machine. Each file in scenarios/ exports a function that is given the rig.
import { afterAll, beforeAll, describe } from 'vitest';
import { Rig } from './rig/rig.ts';

const rig = new Rig();
beforeAll(() => rig.boot());
afterAll(() => rig.machine.powerOff());

for (const [path, { scenario }] of Object.entries(import.meta.glob('./scenarios/*.ts', { eager: true }))) {
  describe(path.replace(/.*\/|\.ts$/g, ''), () => scenario(rig));
}
