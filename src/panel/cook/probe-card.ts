import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { colourClass, marker } from '../chart/line-style.ts';
import { display, inUnit, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import {
  isSensor,
  type Limits,
  limitsOf,
  missedMinimum,
  type Socket,
  socketName,
  socketTitle,
  targetText,
} from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { badge, factLine } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { liveCurves } from './live-curves.ts';
import { lastReading, minimumFact, outlookFacts, statusOf, timerFact, trendFact } from './probe-facts.ts';
import { openProbeSheet } from './probe-sheet.ts';

/** Where the bar of a food begins. */
const FRIDGE_C = 5;

/** A bar that fills up to a target, or a needle that should stay in the middle half. */
function gauge({ low, high }: Limits, celsius: number | null): TemplateResult {
  const [from, to] =
    low === null ? [Math.min(FRIDGE_C, high - 20), high] : [low - (high - low) / 2, high + (high - low) / 2];
  const share = celsius === null ? 0 : Math.min(Math.max((celsius - from) / (to - from || 1), 0), 1);
  // The property, since the content policy forbids the attribute.
  return html`<div class="gauge ${low === null ? 'fill' : 'band'}" .style=${`--share: ${share * 100}%`}>
    ${celsius === null ? nothing : html`<i></i>`}
  </div>`;
}

function reading(celsius: number, digits: number): TemplateResult {
  const [, whole, fraction] = /^(-?\d+)(.*)$/.exec(number(inUnit(celsius), digits)) ?? [];
  return html`<p class="reading">${whole}<span class="fraction">${fraction}</span><span class="unit">°${display.unit}</span></p>`;
}

/** The probe's device and socket, without what its title already says. */
function locationOf({ device, probe: { name, label, index } }: Socket, devices: number): string {
  const deviceName = shortName(device.name);
  if (isSensor(device)) return label ? deviceName : 'Home Assistant';
  if (!label) return deviceName;
  const socket = name && name !== label ? shortName(name) : socketName(index);
  return devices > 1 ? `${deviceName} · ${socket}` : socket;
}

export function probeCard(socket: Socket, { presets, devices }: StateJson): TemplateResult {
  const { probe } = socket;
  const { celsius, target, outlook, timer } = probe;
  // Without a connection, timers and forecasts stop at the last state that was received.
  const now = live.connection === 'live' ? live.now() : live.heardAt;
  const [lineStyle, limits, status] = [liveCurves.lineStyleOf(socket), limitsOf(target), statusOf(socket)];
  const rate = celsius === null ? null : (outlook?.ratePerHour ?? liveCurves.trendOf(socket));
  const isPit = target ? target.mode === 'range' : probe.ambient;
  const trend = rate === null ? null : trendFact(rate, isPit ? 'pit' : 'food');
  const minimum = missedMinimum(
    target,
    presets.find(({ id }) => id === target?.presetId),
  );
  const facts = [
    ...(outlook ? outlookFacts(outlook, now) : []),
    ...(timer ? [timerFact(timer, now)] : []),
    ...(minimum === null ? [] : [minimumFact(minimum)]),
  ];
  return html`<article class="card probe ${colourClass(lineStyle)}" data-tone=${status?.tone ?? 'quiet'}>
    <div class="probe-head">
      ${marker(lineStyle)}
      <h2 class="grow">
        <button class="cover" aria-haspopup="dialog" @click=${() => openProbeSheet(socket)}>
          <span class="clipped">${socketTitle(socket)}</span> <small class="clipped">${locationOf(socket, devices.length)}</small>
        </button>
      </h2>
      ${status && badge(status)}
    </div>
    <div class="probe-values">
      ${celsius === null ? html`<p class="missing">${lastReading(socket, now)}</p>` : reading(celsius, isPit ? 0 : 1)}
      <div class="probe-side">
        ${trend && html`<p class="trend">${icon(trend.icon)}${trend.text}</p>`}
        ${
          target && limits
            ? html`<p><span class="quiet">${t(`panel.cook.probe.${target.mode}`)}</span> <b>${targetText(target)}</b></p>`
            : html`<p class="invitation">${icon('plus')}${t('panel.cook.probe.setTarget')}</p>`
        }
      </div>
    </div>
    ${limits && gauge(limits, celsius)}${facts.map(factLine)}
  </article>`;
}
