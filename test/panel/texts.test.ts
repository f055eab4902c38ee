import fc from 'fast-check';
import { beforeEach, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { health } from '../../src/common/health.ts';
import { ALERT_TYPES } from '../../src/cook/alerts/types.ts';
import { alertWording } from '../../src/cook/alerts/wording.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { msg } from '../../src/locales/message.ts';
import { factsOfFood } from '../../src/panel/cook/food-facts.ts';
import { outlookFacts, timerFact, trendFact } from '../../src/panel/cook/probe-facts.ts';
import { wakeAnswer } from '../../src/panel/cook/wake-answer.ts';
import { degrees, display, duration } from '../../src/panel/core/format.ts';
import { alertText } from '../../src/panel/core/server-text.ts';
import { shortName } from '../../src/panel/core/short-name.ts';
import { detailPair } from '../../src/panel/devices/device-text.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { speak } from './support/speak.ts';

const plain = (text) => text.replaceAll('\u00a0', ' ');

const worded = (alert) => alertText(alertWording({ raisedAt: 0, target: null, details: {}, ...alert }));

beforeEach(() => {
  speak('en');
  display.unit = 'C';
});

test.each(LANGUAGES)('every type of alert has its own words in %s', (language) => {
  speak(language);
  const alert = { address: IGRILL, probeIndex: 1, label: 'Brisket', target: null, celsius: null, percent: null };
  const texts = ALERT_TYPES.map((type) => worded({ ...alert, type }));
  expect(texts.filter(({ title, body }) => /[_{]|alert\./.test(title + body))).toEqual([]);
  expect(new Set(texts.map(({ title }) => title)).size).toBe(ALERT_TYPES.length);
});

test.each(LANGUAGES)('no title in %s gives a verb to a name, which may be plural', (language) => {
  speak(language);
  const alert = { address: IGRILL, probeIndex: 1, label: 'Ribs', celsius: null, percent: null };
  const titles = [null, { mode: 'range', low: 100, high: 120 }].flatMap((target) =>
    ALERT_TYPES.map((type) => worded({ ...alert, type, target }).title),
  );
  expect(titles.filter((title) => /^Ribs (?!jetzt|nu )/.test(title))).toEqual([]);
});

test('a pit that is heating up is told from one near the top of its range', () => {
  const target = { mode: 'range', unit: 'C', low: 100, high: 120 };
  const alert = {
    address: IGRILL,
    type: 'target_approaching',
    probeIndex: 1,
    label: 'Pit',
    target,
    celsius: null,
    percent: null,
  };
  const title = (subtype) => worded({ ...alert, subtype }).title;
  expect([title(null), title('high')]).toEqual(['Pit: nearly in range', 'Pit: nearly too hot']);
});

test('a name that looks like a blank or a replacement pattern is shown as it is', () => {
  const alert = {
    address: IGRILL,
    type: 'target_reached',
    probeIndex: 1,
    label: '$& {what}',
    celsius: null,
    percent: null,
  };
  expect(worded(alert).title).toBe('$& {what}: done');
});

test('any name is short, whole in its characters, and closes every change of direction that it opens', () => {
  const part = fc.oneof(
    fc.constantFrom('\u202e', '\u2069', '\u2067', 'בקר', '🔥', '{what}'),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(fc.array(part, { maxLength: 30, size: 'max' }), (parts) => {
    const name = shortName(parts.join(''));
    const inner = name.replace(/^\u2068(.*)\u2069$/su, '$1');
    expect(inner).toMatch(/^[^\u202a-\u202e\u2066-\u2069\p{Cs}]{0,60}$/u);
    if (/\p{Script=Hebrew}/u.test(inner)) expect(name).not.toBe(inner);
    const alert = {
      address: IGRILL,
      type: 'target_reached',
      probeIndex: 1,
      label: parts.join(''),
      celsius: null,
      percent: null,
    };
    if (name) expect(worded(alert).title).toBe(`${name}: done`);
  });
  fc.assert(property, { seed: 7 });
  expect(shortName('Côte "1" 🔥')).toBe('Côte "1" 🔥');
});

test("a detail's name is read in its parts, and one that is unknown is shown as it is", () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 16 }),
    fc.integer({ min: -50, max: 300 }),
    fc.string(),
    (index, value, word) => {
      expect(detailPair(`probe${index}High`, value).map(plain)).toEqual([`Upper alarm, Probe ${index}`, `${value} °C`]);
      expect(detailPair(`new${word}Humidity`, value)).toEqual([`new${word}Humidity`, String(value)]);
    },
  );
  fc.assert(property, { seed: 7 });
});

test('numbers follow the unit and the language', () => {
  expect([degrees(-0.04), duration(59 * SECOND), duration(2 * HOUR), duration(HOUR + 5 * MINUTE)].map(plain)).toEqual([
    '0 °C',
    '59 s',
    '2 h',
    '1 h 5 min',
  ]);
  display.unit = 'F';
  speak('de');
  expect(plain(degrees(72))).toBe('161,6 °F');
  expect([trendFact(10, 'food'), trendFact(-100, 'food'), trendFact(10, 'pit')].map(({ text }) => text)).toEqual([
    '+18°/h',
    '−3°/min',
    'stabil',
  ]);
  expect(detailPair('dayLowDewPoint', 5).map(plain)).toEqual(['Taupunkt, 24-h-Tief', '41 °F']);
});

test('a countdown counts what ran before its pause', () => {
  const timer = { mode: 'count_down', durationSecs: 7200, accumulatedMs: MINUTE, startedAt: new Date(0).toISOString() };
  expect(timerFact(timer, 1500).text).toBe('Timer: 1:58:59 left');
  expect(timerFact({ ...timer, startedAt: null }, HOUR)).toMatchObject({
    text: 'Timer: 1:59:00 left',
    detail: 'paused',
  });
});

test('an outlook gives the pull advice, the peak and the verdict on serving', () => {
  const serve = { verdict: 'late', restSeconds: 600, spareSeconds: -1200 };
  const pull = { celsius: 51.2, at: new Date(MINUTE).toISOString() };
  const facts = outlookFacts({ finish: null, pitTooCool: true, pull, restPeakCelsius: 57.3, serve }, 0);
  expect(facts.map(({ text }) => plain(text))).toEqual([
    'The pit is too cool to get there',
    'Take off at 51 °C',
    'Peak 57.3 °C',
    'Late',
  ]);
  expect(plain(facts[3].detail)).toBe('by 20 min, with 10 min of rest');
});

test('a held food that will not keep until the serving time says so, and is not called on time', () => {
  const at = (hours) => new Date(hours * HOUR).toISOString();
  const serve = { verdict: 'on_time', restSeconds: 0, spareSeconds: 3600 };
  const food = { phase: 'holding', steps: [], outlook: { holdsUntil: at(3), restPeakCelsius: null, serve } };
  const tones = (serveAt) => factsOfFood(food, serveAt, 0).map(({ tone }) => tone);
  expect([tones(at(4)), tones(at(2)), tones(null)]).toEqual([['warn'], [undefined], [undefined]]);
});

test('"will I be woken?" is a plain yes only when nothing stands in the way', async () => {
  const { rest, operations, addIgrill, clock } = await startTestApp();
  const answer = async (connected = true) => wakeAnswer((await rest.get('/api/v1/state')).json, connected);
  const grill = await addIgrill([60]);
  await rest.post('/api/v1/cook', {});
  expect(await answer()).toMatchObject({ text: 'No phone will ring', detail: 'Home Assistant is not set up' });

  operations.home.homeAssistant.set(health('ok', 'ok', msg('error.verbatim', { detail: 'Connected' })));
  operations.home.learn({ notifyServices: [{ service: 'mobile_app_pixel', name: 'Pixel', isPhone: true }] });
  expect(await answer()).toMatchObject({ tone: 'warn', detail: 'But no food or pit is being watched' });
  await rest.put(`/api/v1/devices/${IGRILL}/probes/1/target`, { value: 90 });
  expect(await answer()).toMatchObject({ tone: 'quiet', detail: 'A phone on silent stays silent' });
  await rest.patch('/api/v1/preferences', { notifications: { critical: true } });
  expect(await answer()).toMatchObject({ tone: 'good', text: 'Alarms go to Pixel' });

  const { food } = (await rest.post('/api/v1/cook/foods', { presetId: 'pork_ribs' })).json;
  expect(await answer()).toMatchObject({ tone: 'bad', detail: 'But no readings come from Pork ribs' });
  await rest.post(`/api/v1/cook/foods/${food.id}/finish`);
  await rest.post('/api/v1/cook/end?confirmed=true');
  expect(await answer()).toMatchObject({ tone: 'quiet', icon: 'bellOff' });
  await rest.post('/api/v1/cook/resume', {});
  expect((await answer()).tone).toBe('good');

  expect((await answer(false)).tone).toBe('bad');
  await grill.set(null);
  expect(await answer()).toMatchObject({ tone: 'bad', detail: 'But no readings come from Probe 1' });
  await grill.set(60);
  expect((await answer()).tone).toBe('good');
  grill.leave();
  await clock.advance(2 * MINUTE);
  expect(await answer()).toMatchObject({ tone: 'bad', detail: 'But no readings come from iGrill_V2' });
  await rest.patch('/api/v1/preferences', { notifications: { services: [] } });
  expect(await answer()).toMatchObject({ tone: 'bad', text: 'No phone will ring' });
});
