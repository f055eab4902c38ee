const MOST_CHARACTERS = 60;
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/**
 * A name from a user or from the air, fit to stand among the page's own words: too short to push them off the screen,
 * and unable to reorder them. Beside a bare Hebrew name, "90 °C" would lose its number.
 */
export function shortName(name: string): string {
  const characters = [...name.replace(DIRECTION_CONTROLS, '')];
  const kept = characters.length > MOST_CHARACTERS ? [...characters.slice(0, MOST_CHARACTERS - 1), '…'] : characters;
  const text = kept.join('');
  return RIGHT_TO_LEFT.test(text) ? `\u2068${text}\u2069` : text;
}
