import { expect } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL } from '../support/app.ts';

const probe = (probeIndex) => ({ address: IGRILL, probeIndex });

/**
 * Leaves a running cook on an iGrill with four probes. A brisket on two probes is wrapped, pulled and held. Chicken is
 * moved from probe 2 to probe 3, which a steak then takes over. Probe 4 is guessed to be a pit.
 */
export async function cookWithPlans({ rest, clock }, grill) {
  const call = async (method, path, body = {}) => {
    const { status, json } = await rest[method](`/api/v1/${path}`, body);
    expect(status, JSON.stringify(json)).toBe(200);
    return json;
  };
  const ramp = async (to, minutes) => {
    const from = grill.scene.probes;
    for (let step = 1; step <= minutes * 6; step++) {
      await grill.set(
        ...to.map((end, place) => Math.round(from[place] + ((end - from[place]) * step) / (minutes * 6))),
      );
      await clock.advance(9 * SECOND);
    }
  };
  const add = async (food) => (await call('post', 'cook/foods', food)).food.id;
  const advance = (id) => call('post', `cook/foods/${id}/advance`);

  await grill.set(30, 32, 20, 120);
  await clock.advance(MINUTE);
  const { id } = (await call('post', 'cook', { name: 'Plans' })).cook;
  const brisket = await add({ presetId: 'brisket', unit: 'F', weightKg: 6, probe: probe(1) });
  const chicken = await add({ name: 'Chicken', steps: [{ action: 'pull', temperature: 74 }], probe: probe(2) });
  await call('post', 'cook/timers', { name: 'Spritz', foodId: brisket, durationSecs: 600, repeat: true });
  await call('post', 'cook/timers', { name: 'Beans', durationSecs: 1200 });
  await ramp([50, 50, 50, 120], 17);
  await call('patch', `cook/foods/${chicken}`, { probe: probe(3) });
  await call('patch', `cook/foods/${brisket}`, { probes: [probe(1), probe(2)] });
  await call('post', `cooks/${id}/events`, { kind: 'spritzed', probe: probe(3) });
  await ramp([75, 77, 76, 120], 26);
  await advance(brisket);
  await advance(chicken);
  await ramp([78, 80, 30, 120], 3);
  const steps = [
    { action: 'custom', text: 'Butter', minutes: 5, wake: false },
    { action: 'pull', temperature: 54 },
  ];
  await add({ name: 'Steak', steps, below: 70, probe: probe(3), startedAt: new Date(clock.now()).toISOString() });
  await ramp([94, 96, 50, 120], 18);
  await advance(brisket);
  await ramp([85, 86, 52, 120], 13);
  await call('post', 'cook/timers', { name: 'Baste', durationSecs: 300, repeat: true });
  await ramp([83, 84, 53, 120], 6);
  return id;
}
