import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { afterAlertPush, EMPTY_LEDGER, nextPush } from '../../src/home-assistant/push/schedule.ts';

const MIDNIGHT = Date.UTC(2026, 5, 1);

const alert = (id, details = {}) => ({
  ...{ id, type: 'target_reached', severity: 'urgent', address: 'A', probeIndex: 1, raisedAt: MIDNIGHT },
  ...{ target: null, details: {}, acknowledgedAt: null, snoozedUntil: null, resolvedAt: null, ...details },
});

/** A day in which nobody answers. Gives `[minute, alert id]` of every push. */
function day(openAt, repeatMinutes) {
  const pushes = [];
  let ledger = EMPTY_LEDGER;
  for (let minute = 0; minute < 24 * 60; minute++) {
    const now = MIDNIGHT + minute * MINUTE;
    for (;;) {
      const next = nextPush(ledger, openAt(minute), now, repeatMinutes * MINUTE);
      if (!next || next.at > now) break;
      pushes.push([minute, next.alert.id]);
      ledger = afterAlertPush(ledger, next.alert, now);
    }
  }
  return pushes;
}

const longestSilence = (pushes) => Math.max(...pushes.map(([minute], i) => (pushes[i + 1]?.[0] ?? 24 * 60) - minute));

test.each([1, 5])(
  'eight alarms that repeat every %i min all day stay under 150 pushes, and never fall silent',
  (gap) => {
    const alerts = Array.from({ length: 8 }, (_, i) => alert(`a${i}`, { probeIndex: i }));
    const pushes = day(() => alerts, gap);
    expect(pushes.length).toBeLessThan(150);
    expect(longestSilence(pushes)).toBe(15);
    expect(new Set(pushes.slice(-8).map(([, id]) => id)).size).toBe(8);
  },
);

test('three links that drop every two minutes stay under 300 pushes, and "done" still goes at once', () => {
  const lost = (minute, address) => alert(`${address}${minute}`, { type: 'device_lost', address, probeIndex: null });
  const flapping = (minute) => (minute % 2 ? [] : ['A', 'B', 'C'].map((address) => lost(minute, address)));
  const pushes = day((minute) => [...flapping(minute), ...(minute >= 1001 ? [alert('done')] : [])], 5);
  expect(pushes.length).toBeLessThan(300);
  expect(pushes).toContainEqual([1001, 'done']);
  expect(pushes.filter(([minute, id]) => minute > 1001 && id === 'done').length).toBeGreaterThan(10);
});

test('a warning is sent once, and old news that asks for nothing not at all', () => {
  const old = alert('nearly', { type: 'target_approaching', severity: 'info', raisedAt: MIDNIGHT - HOUR });
  expect(day(() => [alert('battery', { type: 'battery_low', severity: 'warning' }), old], 5)).toEqual([[0, 'battery']]);
});

test('a clock that is set back does not silence the repeats', () => {
  const ledger = afterAlertPush(EMPTY_LEDGER, alert('done'), MIDNIGHT);
  expect(nextPush(ledger, [alert('done')], MIDNIGHT - HOUR, 5 * MINUTE).at).toBe(MIDNIGHT - HOUR);
});

test('a clock that is set back while two alarms ring repeats one of them, and then waits', () => {
  const open = [alert('done'), alert('lost', { type: 'device_lost' })];
  const now = MIDNIGHT - HOUR;
  const before = open.reduce((ledger, alert) => afterAlertPush(ledger, alert, MIDNIGHT), EMPTY_LEDGER);
  const after = afterAlertPush(before, nextPush(before, open, now, 5 * MINUTE).alert, now);
  expect(nextPush(after, open, now, 5 * MINUTE)).toMatchObject({ alert: { id: 'lost' }, at: now + 5 * MINUTE });
});
