import { html } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { live } from '../core/live.ts';
import { type FoodJson, foodName, type PitJson, pitName, type Socket, socketName, socketTitle } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { segments } from '../ui/form.ts';
import { openSheet, redraw } from '../ui/sheet.ts';
import { anotherOf, FoodDraft, newFood } from './food-draft.ts';
import { FoodForm } from './food-form.ts';
import { PitForm } from './pit-form.ts';
import { readsLikePit } from './probes.ts';
import { newTimerForm } from './timer-form.ts';

type Content = (close: () => void, state: StateJson) => unknown;
type Tab = readonly [label: string, content: Content];

/** The first tab is on show. Each keeps what was typed into it. */
function openTabs(heading: string, ...tabs: Tab[]): Promise<void> {
  let shown = '0';
  const show = (chosen: string): void => {
    shown = chosen;
    redraw();
  };
  const options = tabs.map(([label], place) => [String(place), label] as const);
  return openSheet(
    heading,
    (close, state) =>
      html`${segments(t('panel.plan.part'), options, shown, show)}${tabs[Number(shown)]?.[1](close, state)}`,
  );
}

const contentOf =
  (form: FoodForm | PitForm): Content =>
  (close, state) =>
    form.render(close, state);

/** A probe that is free, or whose food is finished. What it reads decides what is offered first. */
export function setUpProbe(socket: Socket): Promise<void> {
  const probe = { address: socket.address, probeIndex: socket.probeIndex };
  const food: Tab = [t('panel.common.food'), contentOf(new FoodForm(new FoodDraft(newFood([probe]))))];
  const pit: Tab = [t('panel.common.pit'), contentOf(new PitForm(probe))];
  const { foodId, pitId, name, index } = socket.probe;
  return openTabs(
    foodId ? shortName(name ?? socketName(index)) : socketTitle(socket),
    ...(pitId || readsLikePit(socket) ? [pit, food] : [food, pit]),
    [t('panel.common.timer'), newTimerForm({ probe })],
  );
}

/** A food on no probe yet, or the next piece of one that is finished, on the probes that that is still on. */
export function addFood(like?: FoodJson): Promise<void> {
  const fields = like ? { ...anotherOf(like, live.state?.presets ?? []), probes: like.probes } : newFood([]);
  const heading = t(like ? 'panel.cook.food.nextPiece' : 'panel.cook.addFood');
  return openSheet(heading, contentOf(new FoodForm(new FoodDraft(fields))));
}

export const editFood = (food: FoodJson): Promise<void> =>
  openTabs(
    foodName(food),
    [t('panel.plan.plan'), contentOf(new FoodForm(new FoodDraft(food), food.id))],
    [t('panel.common.timer'), newTimerForm({ foodId: food.id })],
  );

export const editPit = (pit: PitJson): Promise<void> =>
  openTabs(
    pitName(pit),
    [t('panel.common.pit'), contentOf(new PitForm(pit.probe, pit))],
    [t('panel.common.timer'), newTimerForm({ probe: pit.probe })],
  );
