import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { MINUTE, SECOND } from '../../common/clock.ts';
import { timerFact } from '../cook/probe-facts.ts';
import { memberPath, probePath, request } from '../core/api.ts';
import { duration, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import { foodName, type ProbeRef, type TimerJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { choiceField, field, numberIn, sheetFoot, submit, switchRow } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { changedFields, changing } from './changes.ts';
import { MAX_MINUTES } from './plan-draft.ts';

const QUICK_MINUTES = [2, 5, 10, 20, 30, 45, 60];

interface TimerDraft {
  name: string;
  foodId: string;
  minutes: string;
  repeat: boolean;
  wake: boolean;
}

const timerPath = (id: string): string => `api/v1/cook/timers/${encodeURIComponent(id)}`;
const seconds = (minutes: number): number => Math.round((minutes * MINUTE) / SECOND);
const typedSeconds = ({ minutes }: TimerDraft): number => seconds(numberIn('durationSecs', minutes, 0.1, MAX_MINUTES));

const settingsOf = ({ name, foodId, repeat, wake }: TimerDraft) => ({
  ...{ name: name.trim() || null, foodId: foodId || null, repeat, wake },
});

const minutesField = (draft: TimerDraft, label: string, hint?: string): TemplateResult =>
  field(label, 'durationSecs', draft.minutes, { keys: 'decimal', hint, typed: changing(draft, 'minutes') });

function settings(draft: TimerDraft, { cook }: StateJson): TemplateResult {
  const foods = cook?.foods.filter(({ id, phase }) => phase !== 'finished' || id === draft.foodId) ?? [];
  const options = [
    ['', t('panel.plan.timer.noFood')] as const,
    ...foods.map((food) => [food.id, foodName(food)] as const),
  ];
  const setRepeat = (repeat: boolean): void => {
    // A spritz every hour should not wake anyone, unless that is asked for.
    draft.wake = !repeat;
    changing(draft, 'repeat')(repeat);
  };
  return html`<div class="pair">
      ${field(t('panel.common.name'), 'name', draft.name, { placeholder: t('panel.common.timer'), typed: changing(draft, 'name') })}
      ${foods.length > 0 ? choiceField(t('panel.common.food'), options, draft.foodId, changing(draft, 'foodId')) : nothing}
    </div>
    <div>
      ${switchRow(t('panel.plan.timer.repeat'), draft.repeat, setRepeat, draft.foodId ? t('panel.plan.timer.repeatHint') : undefined)}
      ${switchRow(t('panel.plan.step.wake'), draft.wake, changing(draft, 'wake'))}
    </div>`;
}

async function startOnProbe(probe: ProbeRef, durationSecs: number | null): Promise<void> {
  if (!live.state?.cook) await request('POST', 'api/v1/cook', {});
  await request('PUT', memberPath(probe.address));
  const kind = durationSecs === null ? { mode: 'count_up' } : { mode: 'count_down', durationSecs };
  await request('POST', `${probePath(probe)}/timer`, { action: 'upsert', ...kind });
  await request('POST', `${probePath(probe)}/timer`, { action: 'start' });
}

/** A new timer: the one of a probe, or a named one, which may belong to a food. */
export function newTimerForm(owner: { probe?: ProbeRef; foodId?: string }) {
  const draft: TimerDraft = { name: '', foodId: owner.foodId ?? '', minutes: '', repeat: false, wake: true };
  const start = (durationSecs: number | null): Promise<unknown> =>
    owner.probe
      ? startOnProbe(owner.probe, durationSecs)
      : request('POST', 'api/v1/cook/timers', { ...settingsOf(draft), durationSecs });
  return (close: () => void, state: StateJson): TemplateResult => {
    const quick = (minutes: number | null): TemplateResult =>
      html`<button type="button" class="tile" @click=${act(() => start(minutes && seconds(minutes)).then(close))}>
        ${minutes === null ? t('panel.common.stopwatch') : duration(minutes * MINUTE)}
      </button>`;
    return html`<form @submit=${submit(() => start(typedSeconds(draft)).then(close))}>
      ${owner.probe ? nothing : settings(draft, state)}
      <div class="tiles small">${[...QUICK_MINUTES, ...(draft.repeat ? [90] : [null])].map(quick)}</div>
      ${minutesField(draft, t('panel.plan.timer.otherMinutes'), state.cook ? undefined : t('panel.plan.timer.startsCook'))}
      ${sheetFoot(t('panel.plan.timer.startTimer'))}
    </form>`;
  };
}

export const addTimer = (): Promise<void> => openSheet(t('panel.cook.addTimer'), newTimerForm({}));

export function editTimer(opened: TimerJson): Promise<void> {
  const { id, name, foodId, durationSecs, repeat, wake } = opened;
  const minutes = durationSecs === null ? '' : number((durationSecs * SECOND) / MINUTE, 2);
  const atFirst: TimerDraft = { name: name ?? '', foodId: foodId ?? '', minutes, repeat, wake };
  const draft = { ...atFirst };
  const change = (body: object): Promise<unknown> => request('PATCH', timerPath(id), body);
  const save = (): Promise<unknown> =>
    change({
      ...changedFields(settingsOf(atFirst), settingsOf(draft)),
      ...(draft.minutes !== minutes && { durationSecs: typedSeconds(draft) }),
    });
  const control = (action: 'start' | 'pause' | 'reset'): TemplateResult =>
    html`<button type="button" class="tonal" @click=${act(() => change({ action }))}>
      ${icon(({ start: 'play', pause: 'pause', reset: 'again' } as const)[action])}${t(`panel.plan.timer.${action}`)}
    </button>`;
  return openSheet(shortName(name ?? t('panel.common.timer')), (close, state) => {
    const timer = [...(state.cook?.timers ?? []), ...(state.cook?.namedTimers ?? [])].find((each) => each.id === id);
    if (!timer) return html`<p class="placeholder">${t('panel.plan.gone')}</p>`;
    const remove = act(() => request('DELETE', timerPath(id)).then(close));
    return html`<form @submit=${submit(() => save().then(close))}>
      <p class="timer-face" role="timer">${timerFact(timer, live.now()).text}</p>
      <div class="actions even">${control('reset')}${timer.completedAt ? nothing : control(timer.startedAt ? 'pause' : 'start')}</div>
      ${minutesField(draft, t('panel.plan.timer.minutes'))}${timer.address === null ? settings(draft, state) : nothing}
      ${sheetFoot(t('panel.common.save'), html`<button type="button" class="danger" @click=${remove}>${t('panel.plan.timer.remove')}</button>`)}
    </form>`;
  });
}
