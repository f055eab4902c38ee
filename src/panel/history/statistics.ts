import { html, nothing, type TemplateResult } from 'lit';
import type { CookJson, StatisticsJson } from '../../api/views/cook.ts';
import { SECOND } from '../../common/clock.ts';
import { marker } from '../chart/line-style.ts';
import { limitsText, stepText } from '../cook/plans.ts';
import { keyOf } from '../cook/series.ts';
import { degrees, duration, percent } from '../core/format.ts';
import { type FoodJson, foodName, nameInCook, type PitJson, type ProbeRef } from '../core/names.ts';
import { t } from '../core/texts.ts';

type LineStyleOf = (probe: ProbeRef) => number;

const figure = (name: string, value: string | null, kind = ''): unknown =>
  value === null ? nothing : html`<div class=${kind}><dt>${name}</dt><dd>${value}</dd></div>`;

const span = (seconds: number | null): string | null => (seconds === null ? null : duration(seconds * SECOND));
const heat = (celsius: number | null): string | null => (celsius === null ? null : degrees(celsius));

function foodCard(food: FoodJson, figures: StatisticsJson['foods'][number], lineStyleOf: LineStyleOf): TemplateResult {
  const { secondsOnHeat, secondsToDone, secondsHeld, startC, maxC, lowestHeldC } = figures;
  const never = food.steps.some(({ action }) => action === 'pull') ? t('panel.history.statistics.never') : null;
  return html`<article class="card">
    <h2>${[...new Set(food.placements.map(lineStyleOf))].map(marker)}<span class="grow">${foodName(food)}</span></h2>
    <small>${food.steps.map((step) => stepText(food, step)).join(' · ')}</small>
    <dl class="figures">
      ${figure(t('panel.history.statistics.onHeat'), span(secondsOnHeat))}
      ${figure(t('panel.history.statistics.toDone'), span(secondsToDone) ?? never)}
      ${figure(t('panel.history.statistics.held'), span(secondsHeld))}
      ${figure(t('panel.history.statistics.start'), heat(startC))}
      ${figure(t('panel.history.statistics.maximum'), heat(maxC))}
      ${figure(t('panel.history.statistics.lowestHeld'), heat(lowestHeldC))}
    </dl>
  </article>`;
}

function probeCard(name: string, probe: StatisticsJson['probes'][number], lineStyle: number, pit?: PitJson): unknown {
  const { minC, meanC, maxC, secondsInRange, secondsMeasured } = probe;
  const share = percent((100 * (secondsInRange ?? 0)) / (secondsMeasured || 1));
  return html`<article class="card">
    <h2>${marker(lineStyle)}<span class="grow">${name}</span><small>${pit && limitsText(pit)}</small></h2>
    <dl class="figures">
      ${figure(t('panel.history.statistics.minimum'), heat(minC))}${figure(t('panel.history.statistics.mean'), heat(meanC))}${figure(t('panel.history.statistics.maximum'), heat(maxC))}
      ${figure(t('panel.history.statistics.inRange'), secondsInRange === null ? null : `${span(secondsInRange)} (${share})`, 'long')}
    </dl>
  </article>`;
}

/** One for each food, and one for each probe that was a pit or in no food. */
export function statisticsCards(
  cook: CookJson,
  { foods, probes }: StatisticsJson,
  lineStyleOf: LineStyleOf,
): unknown[] {
  const inFood = cook.foods.flatMap(({ placements }) => placements.map(keyOf));
  return [
    ...cook.foods.map((food) => {
      const figures = foods.find(({ foodId }) => foodId === food.id);
      return figures && foodCard(food, figures, lineStyleOf);
    }),
    ...probes.map((probe) => {
      const pit = cook.pits.find((each) => keyOf(each.probe) === keyOf(probe));
      if (!pit && inFood.includes(keyOf(probe))) return nothing;
      return probeCard(nameInCook(cook, probe), probe, lineStyleOf(probe), pit);
    }),
  ];
}
