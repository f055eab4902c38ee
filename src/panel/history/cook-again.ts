import { html, nothing } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import type { StateJson } from '../../api/views/state.ts';
import { overlays } from '../cook/overlay.ts';
import { limitsText, stepText } from '../cook/plans.ts';
import { keyOf } from '../cook/series.ts';
import { cookPath, foodPath, request } from '../core/api.ts';
import { type FoodJson, foodName, type PitJson, pitName, type Socket } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { isSame } from '../plan/changes.ts';
import { anotherOf } from '../plan/food-draft.ts';
import { choosable, foodOn, probeOf, probeOptions } from '../plan/probes.ts';
import { notice } from '../ui/facts.ts';
import { choiceField, sheetFoot, submit } from '../ui/form.ts';
import { openSheet, redraw } from '../ui/sheet.ts';
import { matchProbes, type Seeker } from './matching.ts';

const [LEAVE_OUT, NO_PROBE] = ['', 'none'];

type Item = Seeker & ({ kind: 'food'; food: FoodJson } | { kind: 'pit'; pit: PitJson });

/** Pieces of one kind that followed each other on a probe count once. */
function itemsOf({ foods, pits }: CookJson): Item[] {
  const planned = foods
    .filter(({ steps, below }) => steps.length > 0 || below !== null)
    .map((food) => ({ kind: 'food' as const, food, had: food.placements.map(keyOf).at(-1) ?? NO_PROBE }));
  const essence = ({ food, had }: (typeof planned)[number]): unknown => [had, { ...anotherOf(food, []), weightKg: 0 }];
  return [
    ...planned.filter((item) => planned.find((other) => isSame(essence(other), essence(item))) === item),
    ...pits.filter(({ guessed }) => !guessed).map((pit) => ({ kind: 'pit' as const, pit, had: keyOf(pit.probe) })),
  ];
}

function labelOf(item: Item): string {
  const parts =
    item.kind === 'pit'
      ? [pitName(item.pit), limitsText(item.pit)]
      : [foodName(item.food), item.food.steps.map((step) => stepText(item.food, step)).join(', ')];
  return parts.filter(Boolean).join(' · ');
}

const freeProbes = (state: StateJson): Socket[] => choosable(state).filter((socket) => !foodOn(state, socket));

/** Answers with the id of the new food or pit. */
async function repeat(item: Item, choice: string, { presets }: StateJson): Promise<string> {
  if (item.kind === 'food') {
    const body = { ...anotherOf(item.food, presets), probes: choice === NO_PROBE ? [] : [probeOf(choice)] };
    return (await request<{ food: FoodJson }>('POST', 'api/v1/cook/foods', body)).food.id;
  }
  const { name, unit, low, high, setPoint } = item.pit;
  const presetId = presets.find(({ id }) => id === item.pit.presetId)?.id;
  const body = { name, presetId, unit, low, high, setPoint, probe: probeOf(choice) };
  return (await request<{ pit: PitJson }>('POST', 'api/v1/cook/pits', body)).pit.id;
}

const idOf = (item: Item): string => (item.kind === 'food' ? item.food : item.pit).id;

export function cookAgain(earlier: CookJson): Promise<void> {
  const items = itemsOf(earlier);
  /** The user's own choices. All others follow the readings. */
  const chosen = new Map<Item, string>();
  /** New ids by old ones, so that a second try after a failure sets up nothing twice. */
  const made = new Map<string, string>();
  let namesCook: boolean | undefined;

  function choices(state: StateJson): Map<Item, string> {
    const open = items.filter((item) => !chosen.has(item) && !made.has(idOf(item)));
    const free = freeProbes(state).filter((socket) => ![...chosen.values()].includes(keyOf(socket)));
    const seeking = open.filter(({ had }) => had !== NO_PROBE);
    const matches = matchProbes(seeking, free);
    const choiceOf = (item: Item): string =>
      chosen.get(item) ?? matches.get(item) ?? (item.kind === 'food' ? NO_PROBE : LEAVE_OUT);
    return new Map(items.filter((item) => !made.has(idOf(item))).map((item) => [item, choiceOf(item)]));
  }

  async function start(state: StateJson): Promise<void> {
    const wanted = [...choices(state)].filter(([, choice]) => choice !== LEAVE_OUT);
    const probes = wanted.map(([, choice]) => choice).filter((choice) => choice !== NO_PROBE);
    if (new Set(probes).size < probes.length) throw new Error(t('panel.history.again.twice'));
    namesCook ??= !state.cook;
    // From here on nothing follows the readings, or it would be matched again as its neighbours take their probes.
    for (const [item, choice] of choices(state)) chosen.set(item, choice);
    for (const [item, choice] of wanted) made.set(idOf(item), await repeat(item, choice, state));
    for (const { id, pitId } of earlier.pits.length > 1 ? earlier.foods : []) {
      const [food, pit] = [made.get(id), made.get(pitId ?? '')];
      if (food && pit) await request('PATCH', foodPath(food), { pitId: pit });
    }
    const running = (await request<{ cook: CookJson | null }>('GET', 'api/v1/cook')).cook;
    const cook = running ?? (await request<{ cook: CookJson }>('POST', 'api/v1/cook', {})).cook;
    if (namesCook && earlier.name) await request('PATCH', cookPath(cook.id), { name: earlier.name });
    location.hash = '#/';
    await overlays.choose(cook.id, earlier.id);
  }

  return openSheet(t('panel.history.again.title'), (_close, state) => {
    const probes = probeOptions(state, freeProbes(state));
    const row = ([item, choice]: [Item, string]): unknown => {
      const none = item.kind === 'food' ? [[NO_PROBE, t('panel.cook.food.noProbe')] as const] : [];
      const choose = (key: string): void => {
        chosen.set(item, key);
        redraw();
      };
      const isBlind = item.kind === 'food' && choice === NO_PROBE && item.had !== NO_PROBE;
      return html`${choiceField(labelOf(item), [...probes, ...none, [LEAVE_OUT, t('panel.history.again.leaveOut')]], choice, choose)}
        ${isBlind ? html`<small class="warn">${t('panel.history.again.noProbe')}</small>` : nothing}`;
    };
    const verb = items.length === 0 ? 'panel.cook.chart.compare' : 'panel.history.again.set';
    return html`<form @submit=${submit(() => start(state))}>
      ${items.length === 0 ? notice('warn', t('panel.history.again.noPlan')) : html`<p>${t('panel.history.again.explained')}</p>`}
      ${state.cook && !namesCook && items.length > 0 ? html`<p class="warn">${t('panel.history.again.joins')}</p>` : nothing}
      ${[...choices(state)].map(row)}
      ${sheetFoot(t(state.cook ? verb : items.length === 0 ? 'panel.cook.record' : 'panel.common.startCook'))}
    </form>`;
  });
}
