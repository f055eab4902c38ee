import { html, nothing, type TemplateResult } from 'lit';
import type { CookJson, StatisticsJson } from '../../api/views/cook.ts';
import { SECOND } from '../../common/clock.ts';
import { marker } from '../chart/looks.ts';
import { keyOf } from '../cook/series.ts';
import { degrees, duration, percent } from '../core/format.ts';
import { aimText, limitsOf, nameInCook } from '../core/names.ts';
import { texts } from '../core/texts.ts';

const t = texts({
  minimum: ['Minimum', 'Minimum'],
  mean: ['Mean', 'Mittel'],
  maximum: ['Maximum', 'Maximum'],
  toTarget: ['Time to target', 'Zeit bis zum Ziel'],
  inRange: ['Time in range', 'Zeit im Bereich'],
  never: ['Not reached', 'Nicht erreicht'],
});

export type ProbeStatistics = StatisticsJson['probes'][number];

const figure = (name: string, value: string, kind = ''): TemplateResult =>
  html`<div class=${kind}><dt>${name}</dt><dd>${value}</dd></div>`;

export function statisticsCard(cook: CookJson, probe: ProbeStatistics, look: number): TemplateResult {
  const { minC, meanC, maxC, secondsToTarget, secondsInRange, secondsMeasured } = probe;
  const target = cook.targets.find((each) => keyOf(each) === keyOf(probe));
  const toTarget = secondsToTarget === null ? t('never') : duration(secondsToTarget * SECOND);
  const share = (seconds: number): string => percent((100 * seconds) / (secondsMeasured || 1));
  return html`<article class="card">
    <h2>${marker(look)}<span class="grow">${nameInCook(cook, probe)}</span><small>${aimText(target)}</small></h2>
    <dl class="figures">
      ${figure(t('minimum'), degrees(minC))}${figure(t('mean'), degrees(meanC))}${figure(t('maximum'), degrees(maxC))}
      ${limitsOf(target) ? figure(t('toTarget'), toTarget, secondsInRange === null ? 'long' : '') : nothing}
      ${secondsInRange === null ? nothing : figure(t('inRange'), `${duration(secondsInRange * SECOND)} (${share(secondsInRange)})`, 'long')}
    </dl>
  </article>`;
}
