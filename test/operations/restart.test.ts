import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { cooking } from './support.ts';

/** Probe 1 has been in the food for an hour, and has read like a pit of 98 °C for ten minutes since. */
async function probeInCoolPit() {
  const app = await cooking(70, { value: 93 }, { flags: { dbPath: join(temporaryFolder(), 'pitwatch.db') } });
  await app.grill.set(70, 98);
  await app.rest.put(`/api/v1/devices/${IGRILL}/probes/2/target`, { low: 90, high: 120 });
  await app.clock.advance(HOUR);
  await app.grill.set(97, 98);
  await app.clock.advance(10 * MINUTE);
  expect(app.urgent()).toEqual(['probe_out']);
  return app;
}

async function restarted({ stop, settings: { dbPath }, clock }, probes = [97, 98]) {
  await stop();
  const app = await startTestApp({ dbPath }, { clock });
  const grill = await app.addIgrill(probes);
  await clock.advance(5 * MINUTE);
  return { grill, clock, types: () => app.raised.map(({ type }) => type) };
}

test('a restart does not make a finish of a probe that lies in a cool pit, and a true one still rings', async () => {
  const { grill, clock, types } = await restarted(await probeInCoolPit());
  expect(types()).toEqual([]);
  for (let celsius = 84; celsius <= 93; celsius++) {
    await grill.set(celsius, 98);
    await clock.advance(5 * MINUTE);
  }
  expect(types()).toContain('target_reached');
});

test('a restart does not make cold food of a probe that was taken out of food in its range', async () => {
  const flags = { dbPath: join(temporaryFolder(), 'pitwatch.db') };
  const before = await cooking(58, { low: 54, high: 62 }, { flags });
  await before.clock.advance(HOUR);
  await before.through(20, 20, 20, 20, 20);
  expect(before.raised.filter(({ severity }) => severity !== 'info')).toMatchObject([{ type: 'target_reached' }]);
  expect((await restarted(before, [20])).types()).toEqual([]);
});
