import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DEVICES_PAGE, withDeviceTable } from '../../scripts/device-table.ts';
import { CATALOGUE } from '../../src/devices/catalogue.ts';
import { ambientIndex } from '../../src/devices/measurement.ts';
import { byIndex, fleetRig } from '../support/fleet-rig.ts';
import { emulatorsOf } from './emulators.ts';

const EMULATORS = CATALOGUE.flatMap(emulatorsOf);
/** Some devices send whole degrees. */
const about = (celsius) => expect.closeTo(celsius, 0);

/** Beacons are read only once the user has adopted them. */
async function adoptBeacons(fleet, pass) {
  await pass(0);
  for (const { address, family } of fleet.all()) if (family.beacon) fleet.update(address, { adoption: 'adopted' });
}

describe('the catalogue', () => {
  it('gives each family, model and command an id of its own', () => {
    const commandLists = CATALOGUE.map(({ commands = [] }) => commands);
    for (const all of [CATALOGUE, CATALOGUE.flatMap(({ models }) => models), ...commandLists]) {
      expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    }
  });

  it('is in step with the table in the docs; `npx tsx scripts/device-table.ts` writes it', () => {
    const page = readFileSync(DEVICES_PAGE, 'utf8');
    expect(page).toBe(withDeviceTable(page));
  });

  it('reads one of every model side by side', async () => {
    const { radio, clock, pass, fleet } = fleetRig();
    for (const [n, { create }] of EMULATORS.entries()) {
      radio.add(create({ probes: [10 + n] }, clock, `70:91:8F:00:00:${10 + n}`));
    }
    await adoptBeacons(fleet, pass);
    await pass(20);
    expect(fleet.all().map((view) => [view.modelId, byIndex(view)[1]])).toEqual(
      EMULATORS.map(({ model }, n) => [model.id, about(10 + n)]),
    );
  });
});

describe.each(EMULATORS)('$model.id', ({ family, model, create }) => {
  const has = (extra) => model.extras?.includes(extra);

  it('is found, read, followed, lost and found again', async () => {
    const { radio, clock, pass, fleet, readings } = fleetRig();
    const probes = [41, 52, 63, 74, 85, 96].slice(0, model.probes);
    const scene = { probes, ambient: 120, battery: 80, propane: 75, humidity: 45, pressure: 990 };
    const device = create(scene, clock);
    const view = () => fleet.all()[0];
    radio.add(device);
    await adoptBeacons(fleet, pass);
    await pass(5);
    expect(fleet.all()).toMatchObject([{ familyId: family.id, modelId: model.id, state: 'polling', error: null }]);
    expect(byIndex(view())).toMatchObject(Object.fromEntries(probes.map((celsius, at) => [at + 1, about(celsius)])));
    expect(byIndex(view())[ambientIndex()]).toEqual(has('ambient') ? about(120) : undefined);
    for (const extra of ['battery', 'propane', 'humidity', 'pressure']) {
      expect(view()[extra], extra).toBe(has(extra) ? scene[extra] : null);
    }

    probes[0] = 68;
    await pass(16);
    expect(byIndex(readings.at(-1))[1]).toEqual(about(68));
    await pass(400);
    expect(readings.filter(({ live }) => !live)).toEqual([]);

    radio.remove(device.address);
    await pass((family.staleAfterMs ?? 30_000) / 1000);
    expect(readings.at(-1).live).toBe(false);
    expect(view().probes.filter(({ celsius }) => celsius !== null)).toEqual([]);

    radio.add(device);
    await pass(5);
    expect(byIndex(readings.at(-1))[1]).toEqual(about(68));
  });
});
