import { expect, it } from 'vitest';
import { LiveCook } from '../../src/cook/live-cook.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { withTargets } from '../../src/cook/model/target-commands.ts';
import { EMPTY_MEMORY } from '../../src/cook/progress/memory.ts';

it('does not announce done, while the cook is being read back, for a probe that has long been in the pit', () => {
  const targets = [{ ...TARGET_DEFAULTS, address: 'A', probeIndex: 1, value: 93 }];
  const live = new LiveCook(
    { cook: withTargets(newCook(0), targets), memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] },
    0,
  );
  const reading = (seconds, celsius) => ({ address: 'A', at: seconds * 1000, probes: [{ index: 1, celsius }] });
  const latest = [reading(900, 124), reading(915, 124)];
  live.load(latest, [reading(0, 70), ...latest]);
  live.read({ ...reading(930, 124), live: true, battery: null, propane: null });
  expect(live.takeNews().raised).toEqual([]);
});

it.each([1, 8])('reads a stored cook back in small slices from a device with %i probes', (sockets) => {
  const live = new LiveCook({ cook: newCook(0, {}), memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] }, 0);
  const probes = Array.from({ length: sockets }, (_, position) => ({ index: position + 1, celsius: 60 }));
  let values = 0;
  function* stored() {
    for (let second = 0; second < 600; second++) {
      values += sockets;
      yield { address: 'A', at: second * 1000, probes };
    }
  }
  live.load(stored(), stored());
  expect(values).toBe(0);
  while (live.hasWork) {
    const before = values;
    live.tick(600_000);
    expect(values - before).toBeLessThanOrEqual(128);
  }
  expect(values).toBe(2 * 600 * sockets);
});
