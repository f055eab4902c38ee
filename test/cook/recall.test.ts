import { expect, it } from 'vitest';
import { newCook } from '../../src/cook/cook.ts';
import { EMPTY_MEMORY, LiveCook } from '../../src/cook/live-cook.ts';

it.each([1, 8])('reads a stored cook back in small slices from a device with %i probes', (sockets) => {
  const { insights } = new LiveCook({ cook: newCook(0, {}), memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] }, 0);
  const probes = Array.from({ length: sockets }, (_, position) => ({ index: position + 1, celsius: 60 }));
  let values = 0;
  function* stored() {
    for (let second = 0; second < 600; second++) {
      values += sockets;
      yield { address: 'A', at: second * 1000, probes };
    }
  }
  insights.recall([], stored());
  while (insights.hasWork) {
    const before = values;
    insights.work(600_000);
    expect(values - before).toBeLessThanOrEqual(128);
  }
  expect(values).toBe(600 * sockets);
});
