import type { Alert, AlertType } from '../cook/alert.ts';
import { boundsOf } from '../cook/target.ts';
import { type Household, type Phrase, probeName, say, temperatureText, timeText } from './household.ts';

export interface Words {
  readonly title: string;
  readonly message: string;
}

/** What a sentence can name, ready to print. */
interface Facts {
  /** The food, else the probe and its thermometer. */
  readonly what: string;
  readonly device: string;
  /** A whole sentence about the probe's temperature. */
  readonly now: string;
  /** The target, or the top of a range. */
  readonly high: string;
  readonly low: string;
  readonly percent: string;
  /** The temperature that the alert is about. */
  readonly temperature: string;
  /** A whole sentence about when the food will be done, or nothing. */
  readonly finish: string;
}

type Wording = Phrase<(facts: Facts) => [title: string, message: string]>;

const FOOD_STATE: Phrase<(facts: Facts) => string> = {
  en: ({ now, high }) => `${now} The target is ${high}.`,
  de: ({ now, high }) => `${now} Das Ziel ist ${high}.`,
};
const PIT_STATE: Phrase<(facts: Facts) => string> = {
  en: ({ now, low, high }) => `${now} The range is ${low} to ${high}.`,
  de: ({ now, low, high }) => `${now} Der Bereich ist ${low} bis ${high}.`,
};

const FORECAST: typeof FOOD_STATE = {
  en: ({ now, finish }) => now + finish,
  de: ({ now, finish }) => now + finish,
};

/** A title after the food's name, over a sentence that gives the temperatures. A name may be plural, so it gets no verb. */
const about = (state: typeof FOOD_STATE, en: string, de: string): Wording => ({
  en: (facts) => [`${facts.what}: ${en}`, state.en(facts)],
  de: (facts) => [`${facts.what}: ${de}`, state.de(facts)],
});

/** The German is machine-made. A message never begins with a name: the apps take some messages for commands. */
const WORDING: Record<AlertType, Wording> = {
  target_approaching: about(FOOD_STATE, 'nearly done', 'fast fertig'),
  target_reached: about(FOOD_STATE, 'done', 'fertig'),
  target_exceeded: about(FOOD_STATE, 'past the target', 'über dem Ziel'),
  target_reminder: about(FOOD_STATE, 'still past the target', 'weiterhin über dem Ziel'),
  pit_low: about(PIT_STATE, 'too cold', 'zu kalt'),
  device_lost: {
    en: ({ device, what }) => [`${device}: signal lost`, `No readings arrive, so nothing is watching ${what}.`],
    de: ({ device, what }) => [`${device}: nicht erreichbar`, `Es kommen keine Messwerte. Unbewacht: ${what}.`],
  },
  probe_unplugged: {
    en: ({ what }) => [`${what}: no reading`, 'The probe is unplugged or out of reach.'],
    de: ({ what }) => [`${what}: kein Messwert`, 'Der Fühler ist abgezogen oder außer Reichweite.'],
  },
  battery_low: {
    en: ({ device, percent }) => [`${device}: low battery`, `It is at ${percent}.`],
    de: ({ device, percent }) => [`${device}: Batterie schwach`, `Sie steht bei ${percent}.`],
  },
  propane_low: {
    en: ({ device, percent }) => ['Propane is low', `The tank at ${device} is at ${percent}.`],
    de: ({ device, percent }) => ['Das Gas wird knapp', `Die Flasche an ${device} steht bei ${percent}.`],
  },
  timer_complete: {
    en: ({ what }) => [`Time is up for ${what}`, 'The timer has run out.'],
    de: ({ what }) => [`Die Zeit für ${what} ist um`, 'Der Timer ist abgelaufen.'],
  },
  probe_out: {
    en: ({ what, temperature }) => [
      `${what}: the probe may be out`,
      `It reads ${temperature}, which cannot be the food.`,
    ],
    de: ({ what, temperature }) => [
      `${what}: Der Fühler steckt wohl nicht`,
      `Er zeigt ${temperature}. Das kann nicht das Grillgut sein.`,
    ],
  },
  stall_started: about(FORECAST, 'in the stall', 'in der Plateauphase'),
  stall_ended: about(FORECAST, 'past the stall', 'Plateauphase vorbei'),
  lid_open: {
    en: ({ what, now }) => [`${what}: the lid seems open`, now],
    de: ({ what, now }) => [`${what}: Der Deckel ist wohl offen`, now],
  },
  fire_dying: {
    en: ({ what, now }) => [`${what}: the fire may be dying`, `${now} It keeps falling.`],
    de: ({ what, now }) => [`${what}: Das Feuer geht wohl aus`, `${now} Die Temperatur fällt weiter.`],
  },
  pit_too_cool: {
    en: ({ what, temperature, high }) => [
      `The pit is too cool for ${what}`,
      `At ${temperature} it cannot bring the food to ${high}.`,
    ],
    de: ({ what, temperature, high }) => [
      `Der Garraum ist zu kühl für ${what}`,
      `Mit ${temperature} erreicht das Grillgut keine ${high}.`,
    ],
  },
  pull_now: {
    en: ({ what, now, high }) => [
      `Take ${what} off the heat`,
      `${now} It should coast to ${high}. Leave the probe in to be sure.`,
    ],
    de: ({ what, now, high }) => [
      `${what} jetzt von der Hitze nehmen`,
      `${now} Es sollte auf ${high} nachziehen. Den Fühler zur Kontrolle stecken lassen.`,
    ],
  },
  rest_peak: {
    en: ({ what, temperature, high }) => [
      `${what}: peaked at ${temperature}`,
      `It is cooling now. The target is ${high}.`,
    ],
    de: ({ what, temperature, high }) => [
      `${what}: Höchstwert ${temperature}`,
      `Es kühlt jetzt ab. Das Ziel ist ${high}.`,
    ],
  },
  running_late: {
    en: ({ what, finish }) => [`${what}: running late`, `With its rest, it will miss the serve time.${finish}`],
    de: ({ what, finish }) => [`${what}: verspätet`, `Mit der Ruhezeit wird es nicht rechtzeitig fertig.${finish}`],
  },
};

/** What the same types mean for a range. */
const RANGE_WORDING: Partial<Record<AlertType, Wording>> = {
  target_approaching: about(PIT_STATE, 'nearly in range', 'fast im Bereich'),
  target_reached: about(PIT_STATE, 'in range', 'im Bereich'),
  target_exceeded: about(PIT_STATE, 'too hot', 'zu heiß'),
  target_reminder: about(PIT_STATE, 'still too hot', 'weiterhin zu heiß'),
};

const NEAR_TOP = about(PIT_STATE, 'nearly too hot', 'fast zu heiß');

const nowSentence = (temperature: string | null): Phrase =>
  temperature === null
    ? { en: 'There is no reading now.', de: 'Zurzeit gibt es keinen Messwert.' }
    : { en: `It is at ${temperature}.`, de: `Aktuell sind es ${temperature}.` };

const THE_COOK: Phrase = { en: 'the cook', de: 'das Grillgut' };

const finishSentence = (time: string): Phrase => ({
  en: ` It should be done about ${time}.`,
  de: ` Voraussichtlich fertig gegen ${time}.`,
});

/** How things stand when the words are made. A repeat can come hours after its alert. */
export interface Present {
  /** What is on the device, for an alert about all of it. */
  readonly foods?: readonly string[] | undefined;
  /** Of the alert's probe. */
  readonly celsius?: number | null;
  readonly finishAt?: number | undefined;
}

export function alertWords(alert: Alert, household: Household, present: Present = {}): Words {
  const { foods = [], celsius: latest = alert.celsius, finishAt } = present;
  const { type, target, probeIndex, celsius, percent } = alert;
  const bounds = target && boundsOf(target);
  const device = alert.deviceName ?? alert.address;
  const unnamed =
    probeIndex === null
      ? foods.join(', ') || say(THE_COOK, household)
      : `${probeName(probeIndex, household)} (${device})`;
  const nearTop = type === 'target_approaching' && alert.subtype === 'high';
  const wording = (target?.mode === 'range' && (nearTop ? NEAR_TOP : RANGE_WORDING[type])) || WORDING[type];
  const compose = say(wording, household);
  const [title, message] = compose({
    what: alert.label ?? unnamed,
    device,
    now: say(nowSentence(latest === null ? null : temperatureText(latest, household)), household),
    high: temperatureText(bounds?.high ?? null, household),
    low: temperatureText(bounds?.low ?? null, household),
    percent: `${percent ?? '?'} %`,
    temperature: temperatureText(celsius, household),
    finish: finishAt === undefined ? '' : say(finishSentence(timeText(finishAt, household)), household),
  });
  return { title, message };
}
