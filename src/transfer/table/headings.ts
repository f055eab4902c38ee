import type { Unit } from '../../common/temperature.ts';
import { keyOf, plain, textIn, wordsOf } from './cells.ts';

// What the name of a column tells, in English and the languages of the larger barbecue markets.

const anyOf = (words: string): RegExp => new RegExp(`(?:^| )(?:${words.trim().split(/\s+/).join('|')})(?: |$)`);

const TIME = anyOf(`time timestamp datetime date clock elapsed duration epoch unix seconds? secs? minutes? mins?
  hours? hrs? millis\\w* \\w*zeit zeitstempel datum dauer sekunden minuten stunden tijd heure tiempo hora fecha tid`);
const SHORT_TIME = /^(?:t|ts|temps? [sh]|(?:t )?(?:s|ms|h))$/;
const TEMPERATURE =
  anyOf(`\\w*temp\\w* probe\\w* channel\\w* ch\\d+ sensor\\w* t\\d+ pit meat food core ambient grill smoker
  oven internal \\w*fühler\\w* kanal\\w* sonde\\w* garraum fleisch kern brisket flat point butt shoulder pork beef
  ribs? steak roast chicken turkey breast thigh lamb ham fish salmon grate dome chamber cooker bbq`);
const OTHER =
  anyOf(`set(?:point|pt|temp)\\w* \\w*setpoint set sp \\w*target\\w* desired goal \\w*alarm\\w* limit threshold
  soll\\w* ziel\\w* fan(?:speed|pct|out\\w*|\\d+)? blower\\w* damper\\w* servo\\w* output wind(?:speed)?
  duty\\w* drive pwm pid batt batter(?:y|ie)\\w* akku volt\\w* rssi signal dbm humid\\w* rh \\w*feucht\\w* pressure hpa dew\\w*
  propane rpm rate delta diff\\w* slope estimated? predict\\w* remaining id index idx seq\\w* count(?:er)? unnamed weight
  status mode \\w*% percent pct kelvin`);
/** These count only as the whole name: `Probe No 1` is a probe. */
const COUNTER = /^(?:|n|no|nr|number|row|sample|reading|record|entry|year|month|day|high|low|hi|lo|max)$/;
const PIT = anyOf(
  'pit\\d* grill\\w* grate smoker oven chamber cooker bbq dome kettle egg kamado bath garraum\\w* ofen',
);
const AIR = anyOf('ambient air umgebung\\w*');
const FIGURE = anyOf(`avg average mean median min minimum max maximum sum total std\\w* trend smooth\\w* rolling moving
  mittel\\w* durchschnitt\\w*`);
/** A name that tells nothing about which probe it is. */
const NAMELESS = /^(?:temp|temperatur[ea]?|température|temperatuur|value|state|)$/;

export const namesTemperature = (name: string): boolean => TEMPERATURE.test(wordsOf(name));
export const namesPit = (name: string): boolean => PIT.test(wordsOf(name));
export const namesAir = (name: string): boolean => AIR.test(wordsOf(name));
export const namesNoProbe = (name: string): boolean => NAMELESS.test(keyOf(name));

/** `Avg` and `Meat (max)` are worked out from the `others` if those are there. */
export function namesFigureOf(name: string, others: readonly string[]): boolean {
  const words = wordsOf(name).split(' ');
  const subject = words.filter((word) => !FIGURE.test(word));
  const probes = others.filter((other) => !FIGURE.test(wordsOf(other)));
  const ofAll = subject.every((word) => namesNoProbe(word) || /^(?:probes?|of|all)$/.test(word));
  return subject.length < words.length && probes.some((probe) => ofAll || keyOf(probe) === subject.join(''));
}

export function namesTime(name: string): boolean {
  const words = wordsOf(name);
  return SHORT_TIME.test(words) || (TIME.test(words) && !/\btemp(?!s\b)/.test(words) && !splitUnit(name).unit);
}

/** A column of numbers that is something other than a measured temperature. */
export function namesOther(name: string): boolean {
  const words = wordsOf(name);
  const otherUnit = /[([]\s*(?:k|m?v|w|k?g|lbs?|s)\s*[)\]]|\/\s*(?:s|min|hr?)\b/i.test(name);
  return name !== '' && (OTHER.test(words) || COUNTER.test(words) || otherUnit || namesTime(name));
}

const UNIT_WORD = String.raw`(?:(?:°|\?|\uFFFD|deg(?:rees?)?\.?|grad)[ _]?([cf])|(c)elsius|(f)ahrenheit)`;
/** In brackets, any two foreign signs may stand for the degree sign: so it reads in a Chinese or Japanese code page. */
const STATED_UNIT = new RegExp(
  String.raw`[([]\s*(?:in |deg(?:rees?)? |grad |[^ -~]{2})?(?:${UNIT_WORD}|([cf]))\s*[)\]]|(?:\bin |deg(?:rees?)? |grad )?${UNIT_WORD}(?![a-z])`,
  'i',
);
const LAST_LETTER = /(?:[ _/-]([cfCF])|(?<=[a-z]|TEMP)([CF])|(?<=temp)([cf]))$/;

/** `Pit (°F)` is `Pit` in °F. Where probes are `lettered` A, B and C, a last C is no unit. */
export function splitUnit(name: string, lettered = false): { label: string; unit: Unit | null } {
  const folded = plain(name);
  const match = STATED_UNIT.exec(folded) ?? (lettered ? null : LAST_LETTER.exec(folded));
  if (!match) return { label: textIn(name).normalize(), unit: null };
  const label = folded
    .replace(match[0], '')
    .replace(/[ _/,:-]+$/, '')
    .trim();
  return { label: textIn(label), unit: match.slice(1).join('').toUpperCase() === 'F' ? 'F' : 'C' };
}
