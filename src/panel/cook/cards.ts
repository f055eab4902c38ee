import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { HOUR } from '../../common/clock.ts';
import { timeNear } from '../core/format.ts';
import { type FoodJson, foodName, type Socket, socketsOf } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { shownNow, timerButton } from './card.ts';
import { foodCard, nextPieceButton } from './food-card.ts';
import { inSheet } from './open-sheet.ts';
import { pitCard } from './pit-card.ts';
import { probeCard } from './probe-card.ts';
import { keyOf } from './series.ts';
import { justDone } from './step-buttons.ts';

const socketsIn = ({ devices }: StateJson, food: FoodJson): Socket[] =>
  socketsOf(devices).filter((socket) => food.probes.some((probe) => keyOf(probe) === keyOf(socket)));

/** A finished food keeps its card and its place while it is still read, or can be undone, until the next food takes its probe. */
const foodHasCard = (state: StateJson, food: FoodJson): boolean =>
  food.phase !== 'finished' ||
  (justDone(food, shownNow()) !== null && (food.probe !== null || food.placements.length === 0)) ||
  socketsIn(state, food).some(({ probe }) => probe.celsius !== null || probe.timer);

/** A free probe that fell silent keeps its card: for good while its device is in the cook, else for a while. */
function probeHasCard({ device, probe }: Socket): boolean {
  if (probe.foodId || probe.pitId) return false;
  if (probe.timer) return true;
  if (device.kind === 'air') return false;
  if (probe.celsius !== null) return true;
  if (!probe.last || device.live) return false;
  return device.inCook || shownNow() - Date.parse(probe.last.at) < HOUR / 2;
}

/** Foods, then pits, then the probes that are in neither. */
export function cardsOf(state: StateJson): { key: string; card: TemplateResult }[] {
  const { cook } = state;
  const sockets = socketsOf(state.devices);
  const foods = (cook?.foods ?? [])
    .filter((food) => foodHasCard(state, food))
    .map((food) => {
      const own = socketsIn(state, food);
      const named = cook?.namedTimers.filter(({ foodId }) => foodId === food.id) ?? [];
      const timers = [...own.flatMap(({ probe }) => probe.timer ?? []), ...named];
      return { key: food.id, card: foodCard(food, own, timers, state) };
    });
  const pits = (cook?.pits ?? []).map((pit) => {
    const socket = sockets.find((each) => keyOf(each) === keyOf(pit.probe));
    return { key: pit.id, card: pitCard(pit, socket, !cook?.idle) };
  });
  const free = sockets.filter(probeHasCard).map((socket) => ({ key: keyOf(socket), card: probeCard(socket) }));
  return [...foods, ...pits, ...free];
}

const finishedRow = (food: FoodJson): TemplateResult =>
  html`<div class="row">
    <button class="row grow" aria-haspopup="dialog" @click=${inSheet(({ editFood }) => editFood(food))}>
      <span class="grow">${foodName(food)}<small>${food.endedAt && timeNear(food.endedAt, shownNow())}</small></span>
    </button>
    ${nextPieceButton(food)}
  </div>`;

/** The timers and the finished foods that are on no card. */
export function leftovers(state: StateJson): unknown {
  const { foods = [], namedTimers = [] } = state.cook ?? {};
  const finished = foods.filter((food) => !foodHasCard(state, food)).reverse();
  const timers = namedTimers.filter(({ foodId }) => foodId === null || finished.some(({ id }) => id === foodId));
  return html`${timers.length > 0 ? html`<section class="card timers">${timers.map(timerButton)}</section>` : nothing}
    ${
      finished.length > 0
        ? html`<details class="card">
            <summary>${t('panel.cook.food.finished', { count: finished.length })}</summary>${finished.map(finishedRow)}
          </details>`
        : nothing
    }`;
}
