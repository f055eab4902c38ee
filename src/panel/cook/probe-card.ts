import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { lookClass, marker } from '../chart/looks.ts';
import { display, inUnit, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import {
  aimText,
  isSensor,
  type Limits,
  limitsOf,
  missedMinimum,
  type Socket,
  socketName,
  socketTitle,
} from '../core/names.ts';
import { texts } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { liveCurves } from './live-curves.ts';
import {
  type Fact,
  lastReading,
  minimumFact,
  outlookFacts,
  statusOf,
  timerFact,
  timerInUse,
  trendFact,
} from './probe-facts.ts';
import { openProbeSheet } from './probe-sheet.ts';

const t = texts({
  fixed: ['Target', 'Ziel'],
  range: ['Range', 'Bereich'],
  setTarget: ['Set a target', 'Ziel setzen'],
});

/** Where the bar of a food begins. */
const FRIDGE_C = 5;

const factLine = ({ icon: name, text, detail, tone }: Fact): TemplateResult =>
  html`<p class="fact ${tone ?? ''}">${icon(name)}<span><b>${text}</b>${detail && html` <small>${detail}</small>`}</span></p>`;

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

export function probeCard(socket: Socket, { presets, devices }: StateJson): TemplateResult {
  const { device, probe } = socket;
  const { celsius, target, outlook } = probe;
  const timer = timerInUse(probe);
  // Without a connection nothing is known of what came after.
  const now = live.link === 'live' ? live.now() : live.heardAt;
  const [look, limits, status] = [liveCurves.lookOf(socket), limitsOf(target), statusOf(socket)];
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
  const ownName = probe.name && probe.name !== probe.label ? probe.name : probe.label && socketName(probe.index);
  const sensorPlace = probe.label ? device.name : 'Home Assistant';
  const place = isSensor(device)
    ? sensorPlace
    : [devices.length > 1 || !ownName ? device.name : '', ownName].filter(Boolean).join(' · ');
  return html`<article class="card probe ${lookClass(look)}" data-tone=${status?.tone ?? 'quiet'}>
    <div class="probe-head">
      ${marker(look)}
      <h2 class="grow">
        <button class="cover" aria-haspopup="dialog" @click=${() => openProbeSheet(socket)}>
          <span class="clipped">${socketTitle(socket)}</span> <small class="clipped">${place}</small>
        </button>
      </h2>
      ${status && html`<span class="badge ${status.tone ?? ''}">${icon(status.icon)}${status.text}</span>`}
    </div>
    <div class="probe-values">
      ${celsius === null ? html`<p class="missing">${lastReading(socket, now)}</p>` : reading(celsius, isPit ? 0 : 1)}
      <div class="probe-side">
        ${trend && html`<p class="trend">${icon(trend.icon)}${trend.text}</p>`}
        ${
          target && limits
            ? html`<p><span class="quiet">${t(target.mode)}</span> <b>${aimText(target)}</b></p>`
            : html`<p class="invitation">${icon('plus')}${t('setTarget')}</p>`
        }
      </div>
    </div>
    ${limits && gauge(limits, celsius)}${facts.map(factLine)}
  </article>`;
}
