import { html, nothing, type TemplateResult } from 'lit';
import { colourClass, marker } from '../chart/line-style.ts';
import { display, inUnit, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import { isSensor, type Socket, socketName, type TimerJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { badge, type Fact, factLine } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { liveCurves } from './live-curves.ts';
import { inSheet } from './open-sheet.ts';
import { lastReading, timerFact, trendFact } from './probe-facts.ts';

// What the cards of foods, pits and free probes have in common.

/** Without a connection, timers and forecasts stop at the last state that was received. */
export const shownNow = (): number => (live.connection === 'live' ? live.now() : live.heardAt);

/** A bar that fills from `from` to `to`, or a needle that should stay in the middle half. */
export function gauge(kind: 'fill' | 'band', from: number, to: number, celsius: number | null): TemplateResult {
  const share = celsius === null ? 0 : Math.min(Math.max((celsius - from) / (to - from || 1), 0), 1);
  // The property, since the content policy forbids the attribute.
  return html`<div class="gauge ${kind}" .style=${`--share: ${share * 100}%`}>
    ${celsius === null ? nothing : html`<i></i>`}
  </div>`;
}

function reading(celsius: number, digits: number): TemplateResult {
  const [, whole, fraction] = /^(-?\d+)(.*)$/.exec(number(inUnit(celsius), digits)) ?? [];
  return html`<p class="reading">${whole}<span class="fraction">${fraction}</span><span class="unit">°${display.unit}</span></p>`;
}

interface Values {
  readonly of: 'food' | 'pit';
  readonly celsius: number | null;
  /** By default the probe's own. */
  readonly ratePerHour?: number | null;
  readonly aim: unknown;
}

export function values(socket: Socket, { of, celsius, ratePerHour, aim }: Values): TemplateResult {
  const rate = celsius === null ? null : (ratePerHour ?? liveCurves.trendOf(socket));
  const trend = rate === null ? null : trendFact(rate, of);
  return html`<div class="probe-values">
    ${celsius === null ? html`<p class="missing">${lastReading(socket, shownNow())}</p>` : reading(celsius, of === 'pit' ? 0 : 1)}
    <div class="probe-side">${trend && html`<p class="trend">${icon(trend.icon)}${trend.text}</p>`}${aim}</div>
  </div>`;
}

export const aimLine = (label: string, text: string): TemplateResult =>
  html`<p><span class="quiet">${label}</span> <b>${text}</b></p>`;

export const invitation = (text: string): TemplateResult => html`<p class="invitation">${icon('plus')}${text}</p>`;

/** A probe's device and socket, without what the card's title already says. */
export function locationOf({ device, probe: { name, index } }: Socket, title: string): string {
  const [deviceName, own] = [shortName(device.name), name && shortName(name)];
  if (isSensor(device)) return title === deviceName ? 'Home Assistant' : deviceName;
  const socket = own && own !== title ? own : socketName(index);
  if (socket === title) return deviceName;
  return (live.state?.devices.length ?? 0) > 1 ? `${deviceName} · ${socket}` : socket;
}

export const timerButton = (timer: TimerJson): TemplateResult =>
  html`<button class="timer" aria-haspopup="dialog" @click=${inSheet(({ editTimer }) => editTimer(timer))}>
    ${factLine(timerFact(timer, shownNow()))}${icon('next')}
  </button>`;

interface Head {
  readonly title: string;
  readonly location: string;
  readonly sockets: readonly Socket[];
  readonly status: Fact | null;
  readonly open: (event: Event) => unknown;
}

export function card({ title, location, sockets, status, open }: Head, body: unknown): TemplateResult {
  const lineStyles = sockets.map((socket) => liveCurves.lineStyleOf(socket));
  return html`<article class="card probe ${colourClass(lineStyles[0] ?? 0)}" data-tone=${status?.tone ?? 'quiet'}>
    <div class="probe-head">
      ${lineStyles.map(marker)}
      <h2 class="grow">
        <button class="cover" aria-haspopup="dialog" @click=${open}>
          <span class="clipped">${title}</span> <small class="clipped">${location}</small>
        </button>
      </h2>
      ${status && badge(status)}
    </div>
    ${body}
  </article>`;
}
