import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { degrees } from '../core/format.ts';
import { type FoodJson, foodName, type Socket, type TimerJson } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { type Fact, factLine } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { aimLine, card, gauge, locationOf, shownNow, timerButton, values } from './card.ts';
import { factsOfFood, statusOfFood } from './food-facts.ts';
import { inSheet } from './open-sheet.ts';
import { celsiusOf, missedMinimum, nextStep, pullCelsius } from './plans.ts';
import { minimumFact, silenceOf } from './probe-facts.ts';
import { stepButton, undoLine } from './step-buttons.ts';

/** Where the bar of a food begins. */
const FRIDGE_C = 5;

const coldness = ({ probe }: Socket): number => probe.celsius ?? Number.MAX_VALUE;

function temperature(food: FoodJson, socket: Socket): TemplateResult {
  const celsius = socket.probe.celsius === null ? null : (food.celsius ?? socket.probe.celsius);
  const [pull, ceiling] = food.offAt ? [null, null] : [pullCelsius(food), celsiusOf(food, food.below)];
  const aim = [
    pull === null ? nothing : aimLine(t('panel.common.target'), degrees(pull)),
    ceiling === null ? nothing : aimLine(t('panel.cook.food.ceiling'), degrees(ceiling)),
  ];
  return html`${values(socket, { of: 'food', celsius, ratePerHour: food.outlook?.ratePerHour, aim })}
    ${pull === null ? nothing : gauge('fill', Math.min(FRIDGE_C, pull - 20), pull, celsius)}`;
}

function otherProbeFact(socket: Socket): Fact {
  const { celsius } = socket.probe;
  const silence = celsius === null ? silenceOf(socket, false) : null;
  const text = t('panel.common.labelled', {
    label: locationOf(socket, ''),
    text: silence?.text ?? degrees(celsius ?? 0),
  });
  return { icon: 'thermometer', ...silence, text };
}

export const nextPieceButton = (food: FoodJson, kind = ''): TemplateResult =>
  html`<button class=${kind} @click=${inSheet(({ addFood }) => addFood(food))}>${icon('again')}${t('panel.cook.food.nextPiece')}</button>`;

const afterwards = (food: FoodJson, socket: Socket | undefined): TemplateResult =>
  html`<div class="actions even">
    ${socket && html`<button class="tonal" @click=${inSheet(({ setUpProbe }) => setUpProbe(socket))}>${t('panel.cook.food.other')}</button>`}
    ${nextPieceButton(food, 'tonal')}
  </div>`;

export function foodCard(
  food: FoodJson,
  sockets: readonly Socket[],
  timers: readonly TimerJson[],
  { cook, presets }: StateJson,
): TemplateResult {
  const [now, title, step] = [shownNow(), foodName(food), nextStep(food)];
  const [socket, ...others] = [...sockets].sort((a, b) => coldness(a) - coldness(b));
  const preset = presets.find(({ id }) => id === food.presetId);
  const minimum = missedMinimum(pullCelsius(food), preset);
  const facts = [
    ...factsOfFood(food, cook?.serveAt ?? null, now),
    ...others.map(otherProbeFact),
    ...(minimum === null ? [] : [minimumFact(minimum)]),
  ];
  const location = socket ? locationOf(socket, title) : food.probe ? '' : t('panel.cook.food.noProbe');
  return card(
    { title, location, sockets, status: statusOfFood(food, socket), open: inSheet(({ editFood }) => editFood(food)) },
    html`${socket && temperature(food, socket)}${facts.map(factLine)}${timers.map(timerButton)}
      ${step && stepButton(food, step)}${food.phase === 'finished' ? afterwards(food, socket) : nothing}
      ${undoLine(food, now)}`,
  );
}
