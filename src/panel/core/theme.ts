import { Channel } from '../../common/channel.ts';
import { isDark, type Rgb, readableOn } from './colour.ts';
import { hostRoot } from './host.ts';

/** For what is painted on a canvas, and so does not follow the style sheet by itself. */
export const themeChanges = new Channel<void>();

const SURFACES = {
  '--page': '--primary-background-color',
  '--card': '--card-background-color',
  '--line': '--divider-color',
  '--radius': '--ha-card-border-radius',
};
const TEXT_COLOURS = {
  '--text': '--primary-text-color',
  '--quiet': '--secondary-text-color',
  '--accent': '--primary-color',
};

/** Lets the browser read any spelling of a colour. `null` for none, and for one that is not opaque. */
function rgbOf(colour: string): Rgb | null {
  const context = document.createElement('canvas').getContext('2d');
  if (!context) return null;
  context.fillStyle = 'transparent';
  context.fillStyle = colour;
  const hex = /^#(..)(..)(..)$/.exec(String(context.fillStyle));
  const [red = 0, green = 0, blue = 0] = hex?.slice(1).map((byte) => Number.parseInt(byte, 16)) ?? [];
  return hex && [red, green, blue];
}

function applyTheme(host: HTMLElement | null, prefersDark: boolean): void {
  const { style, dataset } = document.documentElement;
  const read = (name: string): string => (host ? getComputedStyle(host).getPropertyValue(name).trim() : '');
  const [page, card] = [rgbOf(read(SURFACES['--page'])), rgbOf(read(SURFACES['--card']))];
  const known = page ?? card;
  dataset.theme = (known ? isDark(known) : prefersDark) ? 'dark' : 'light';
  // A theme with transparent or picture backgrounds cannot be copied, and gets the plain light or dark one.
  const usable = page && card && isDark(page) === isDark(card);
  for (const [ours, theirs] of Object.entries(SURFACES)) style.setProperty(ours, usable ? read(theirs) : '');
  for (const [ours, theirs] of Object.entries(TEXT_COLOURS)) {
    const colour = rgbOf(read(theirs));
    style.setProperty(ours, usable && colour ? `rgb(${readableOn(page, readableOn(card, colour))})` : '');
  }
  themeChanges.emit();
}

/** Ingress passes no theme, so the colours are read from the framing page. Without one, the system's setting decides. */
export function followTheme(): void {
  const host = hostRoot();
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => applyTheme(host, dark.matches);
  dark.addEventListener('change', apply);
  if (host) new MutationObserver(apply).observe(host, { attributeFilter: ['style', 'class'] });
  apply();
}
