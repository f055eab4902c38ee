import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { plannedStep } from '../../src/cook/model/step.ts';
import { display } from '../../src/panel/core/format.ts';
import { FoodDraft, newFood } from '../../src/panel/plan/food-draft.ts';
import { LimitsDraft } from '../../src/panel/plan/limits-draft.ts';
import { PlanDraft } from '../../src/panel/plan/plan-draft.ts';
import { speak } from './support/speak.ts';

const UNITS = fc.constantFrom('C', 'F');

const brisket = (unit = 'C', [wrap, pull, above] = [74, 93, 60]) => ({
  ...newFood([{ address: 'AA:BB', probeIndex: 1 }]),
  ...{ name: 'Brisket', presetId: 'brisket', weightKg: 6.123, unit },
  steps: [
    { id: 'a', ...plannedStep('wrap', { temperature: wrap }) },
    { id: 'b', ...plannedStep('pull', { temperature: pull }) },
    { id: 'c', ...plannedStep('hold', { above }) },
  ],
});

const figures = ({ unit, steps }) => [unit, ...steps.map(({ temperature, above }) => temperature ?? above)];
const refusal = (field, message) => expect.objectContaining({ field, message: expect.stringMatching(message) });

beforeEach(() => {
  speak('en');
  display.unit = 'C';
});

test('any food or pit that is opened and saved stays as it was, on a page of any unit and language', () => {
  const degrees = fc.integer({ min: -50_000, max: 300_000 }).map((thousandths) => thousandths / 1000);
  const languages = fc.constantFrom('en', 'de');
  const property = fc.property(
    fc.tuple(degrees, degrees, degrees),
    UNITS,
    UNITS,
    languages,
    (all, unit, page, language) => {
      speak(language);
      display.unit = page;
      const food = brisket(unit, all);
      expect([new FoodDraft(food).parse(), new FoodDraft(food).changes()]).toEqual([food, {}]);
      const limits = { unit, low: Math.min(...all), high: Math.max(...all) };
      expect(new LimitsDraft(limits).parse()).toEqual(limits);
    },
  );
  fc.assert(property, { seed: 7 });
});

test('170 typed on a °F page is 170 °F, also in a plan that was made in °C, whose other steps stay exact', () => {
  display.unit = 'F';
  const draft = new FoodDraft(brisket());
  expect(draft.plan.steps.map(({ degrees }) => degrees.text)).toEqual(['165.2', '199.4', '140']);
  draft.plan.steps[0].degrees.text = '170';
  const changes = draft.changes();
  expect(figures(changes)).toEqual(['F', 170, 199.4, 140]);
  expect(changes.steps.map(({ id }) => id)).toEqual(['a', 'b', 'c']);
  expect(changes).not.toHaveProperty('name');
  expect(changes).not.toHaveProperty('presetId');
});

test('a typed unit holds for its own field alone', () => {
  const limits = new LimitsDraft({ unit: 'C', low: null, high: null });
  [limits.low.text, limits.high.text] = ['110', '275 f'];
  expect(limits.parse()).toEqual({ unit: 'F', low: 230, high: 275 });
});

test('only what was changed is sent, and a weight on a °F page is in pounds', () => {
  display.unit = 'F';
  const draft = new FoodDraft(brisket());
  expect(draft.weight).toBe('13.5');
  Object.assign(draft, { weight: '10', secondProbe: 'AA:BB#3' });
  expect(draft.changes()).toEqual({
    weightKg: 4.536,
    probes: [1, 3].map((probeIndex) => ({ address: 'AA:BB', probeIndex })),
  });
});

test('a step that is off is left out, and a fault is named by its place among the others', () => {
  const plan = new PlanDraft(brisket());
  plan.steps[0].on = false;
  expect(figures(plan.parse())).toEqual(['C', 93, 60]);
  plan.steps[2].degrees.text = 'warm';
  expect(() => plan.parse()).toThrow(refusal('steps.1.above', /^Step 2: Enter a temperature/));
});

test('a new step goes where it belongs', () => {
  const plan = PlanDraft.blank();
  for (const action of ['hold', 'wrap', 'rest', 'sauce']) plan.add(action);
  expect(plan.steps.map(({ action }) => action)).toEqual(['wrap', 'sauce', 'pull', 'rest', 'hold']);
  plan.moveUp(plan.steps[1]);
  expect(plan.steps.map(({ action }) => action)).toEqual(['sauce', 'wrap', 'pull', 'rest', 'hold']);
});

test.each([
  ['130', '110', /above the lower limit/],
  ['110', 'hot', /Enter a temperature/],
  ['110', '1350', /-50 to 600 °C/],
])('the limits "%s" to "%s" are refused', (low, high, message) => {
  const limits = new LimitsDraft({ unit: 'C', low: null, high: null });
  [limits.low.text, limits.high.text] = [low, high];
  expect(() => limits.parse()).toThrow(refusal('high', message));
});
