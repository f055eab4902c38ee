import { html, nothing, type TemplateResult } from 'lit';
import type { CookJson, StatisticsJson } from '../../api/views/cook.ts';
import { SECOND } from '../../common/clock.ts';
import { marker } from '../chart/line-style.ts';
import { keyOf } from '../cook/series.ts';
import { degrees, duration, percent } from '../core/format.ts';
import { limitsOf, nameInCook, targetText } from '../core/names.ts';
import { t } from '../core/texts.ts';

export type ProbeStatistics = StatisticsJson['probes'][number];

const figure = (name: string, value: string, kind = ''): TemplateResult =>
  html`<div class=${kind}><dt>${name}</dt><dd>${value}</dd></div>`;

export function statisticsCard(cook: CookJson, probe: ProbeStatistics, lineStyle: number): TemplateResult {
  const { minC, meanC, maxC, secondsToTarget, secondsInRange, secondsMeasured } = probe;
  const target = cook.targets.find((each) => keyOf(each) === keyOf(probe));
  const toTarget = secondsToTarget === null ? t('panel.history.statistics.never') : duration(secondsToTarget * SECOND);
  const share = (seconds: number): string => percent((100 * seconds) / (secondsMeasured || 1));
  return html`<article class="card">
    <h2>${marker(lineStyle)}<span class="grow">${nameInCook(cook, probe)}</span><small>${targetText(target)}</small></h2>
    <dl class="figures">
      ${figure(t('panel.history.statistics.minimum'), degrees(minC))}${figure(t('panel.history.statistics.mean'), degrees(meanC))}${figure(t('panel.history.statistics.maximum'), degrees(maxC))}
      ${limitsOf(target) ? figure(t('panel.history.statistics.toTarget'), toTarget, secondsInRange === null ? 'long' : '') : nothing}
      ${secondsInRange === null ? nothing : figure(t('panel.history.statistics.inRange'), `${duration(secondsInRange * SECOND)} (${share(secondsInRange)})`, 'long')}
    </dl>
  </article>`;
}
