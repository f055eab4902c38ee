import { expect, test } from 'vitest';
import { limitsOf, TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { numberState, withHigh, withLow } from '../../src/home-assistant/entities/target-edits.ts';

const pit = { ...TARGET_DEFAULTS, mode: 'range', low: 110, high: 130, label: 'Pit', presetId: 'pit' };

/** What Home Assistant's number shows of a state in °C. */
const shownInFahrenheit = (celsius) => Number((celsius * 1.8 + 32).toFixed(String(celsius).split('.')[1]?.length ?? 0));

test('every whole °F is stored as typed, and shown as typed from freezing to 490 °F and within 0.01 beyond', () => {
  for (let fahrenheit = -148; fahrenheit <= 1832; fahrenheit++) {
    const target = withHigh(undefined, (fahrenheit - 32) / 1.8, 'F');
    expect([target.unit, target.value + 0]).toEqual(['F', fahrenheit]);
    const error = Math.abs(shownInFahrenheit(numberState(limitsOf(target).high, 'F')) - fahrenheit);
    expect(error, String(fahrenheit)).toBeLessThanOrEqual(fahrenheit >= 32 && fahrenheit <= 490 ? 0 : 0.0101);
  }
});

test('a °C household sees two decimals, and no value outside the limits of the number', () => {
  expect([(165 - 32) / 1.8, 5000].map((celsius) => numberState(celsius, 'C'))).toEqual([73.89, 1000]);
});

test('a value that is round only in the other unit was typed in that one', () => {
  expect(withHigh(undefined, (165 - 32) / 1.8, 'C')).toMatchObject({ unit: 'F', value: 165 });
  expect(withHigh(undefined, 62.8, 'F')).toMatchObject({ unit: 'C', value: 62.8 });
});

test('one limit of a range moves and the other stays', () => {
  expect(withHigh(pit, 140, 'C')).toMatchObject({ mode: 'range', low: 110, high: 140, label: 'Pit', presetId: null });
  expect(withLow(pit, 100, 'C')).toMatchObject({ mode: 'range', low: 100, high: 130 });
});

test('a limit that crosses the other leaves a target that still alerts', () => {
  expect(withLow(pit, 150, 'C')).toMatchObject({ mode: 'range', low: 150, high: 180 });
  expect(withHigh(pit, 63, 'C')).toMatchObject({ mode: 'fixed', value: 63, low: null, label: null });
});

test('the pre-alert keeps its size when the unit changes, and the reminder stays', () => {
  const before = { ...TARGET_DEFAULTS, value: 60, preAlertOffset: 10, reminderIntervalSecs: 300 };
  expect(withHigh(before, 100, 'F')).toMatchObject({ value: 212, preAlertOffset: 18, reminderIntervalSecs: 300 });
});
