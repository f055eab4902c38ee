export type Rgb = readonly [red: number, green: number, blue: number];

/** Enough to stay above 4.5 on the tinted buttons and notices too. */
const READABLE_CONTRAST = 5.6;

function luminance(colour: Rgb): number {
  const [red = 0, green = 0, blue = 0] = colour.map((byte) =>
    byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

export const isDark = (colour: Rgb): boolean => luminance(colour) < 0.18;

/** Moves a colour towards black or white until text in it can be read on `background`, in sunlight too. */
export function readableOn(background: Rgb, [red, green, blue]: Rgb): Rgb {
  const extreme = isDark(background) ? 255 : 0;
  for (let share = 0; share < 1; share += 0.04) {
    const mix = (byte: number): number => Math.round(byte + (extreme - byte) * share);
    const mixed: Rgb = [mix(red), mix(green), mix(blue)];
    if (contrast(mixed, background) >= READABLE_CONTRAST) return mixed;
  }
  return [extreme, extreme, extreme];
}
