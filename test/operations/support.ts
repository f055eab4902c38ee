import { expect } from 'vitest';
import { MINUTE } from '../../src/common/clock.ts';
import { IGRILL, startTestApp } from '../support/app.ts';

export const PIT = { low: 110, high: 130 };

/** A cook with one target on probe 1. */
export async function cooking(celsius, target, { flags = {}, ...device } = {}) {
  const app = await startTestApp(flags);
  const grill = await app.addIgrill([celsius], device);
  const setTarget = (body) => app.rest.put(`/api/v1/devices/${IGRILL}/probes/1/target`, body);
  expect((await setTarget(target)).status).toBe(200);
  const count = (type) => app.raised.filter((alert) => alert.type === type).length;
  /** Each holds long enough to be believed. */
  const through = async (...temperatures) => {
    for (const temperature of temperatures) {
      await grill.set(temperature);
      await app.clock.advance(2 * MINUTE);
    }
  };
  const attention = () =>
    app.operations.alerts.open().filter((a) => a.severity === 'urgent' && !a.acknowledgedAt && !a.snoozedUntil);
  return { ...app, grill, setTarget, count, through, urgent: () => attention().map(({ type }) => type) };
}
