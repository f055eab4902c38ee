const MAX_CHARACTERS = 60;
const DIRECTION_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Keeps a text from reordering the words around it. Beside a bare Hebrew name, "90 °C" would lose its number. */
export function isolated(text: string): string {
  const plain = text.replace(DIRECTION_CONTROLS, '');
  return RIGHT_TO_LEFT.test(plain) ? `\u2068${plain}\u2069` : plain;
}

/** A name from a user or a device, isolated, and too short to push the page's own words off the screen. */
export function shortName(name: string): string {
  const characters = [...name.replace(DIRECTION_CONTROLS, '')];
  const kept = characters.length > MAX_CHARACTERS ? [...characters.slice(0, MAX_CHARACTERS - 1), '…'] : characters;
  return isolated(kept.join(''));
}
