import { html, nothing, type TemplateResult } from 'lit';
import { MINUTE, SECOND } from '../../common/clock.ts';
import { memberPath, probePath, request } from '../core/api.ts';
import { duration } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type Socket, socketsOf, socketTitle } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { field, segments, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { timerFact } from './probe-facts.ts';
import { keyOf } from './series.ts';
import './target-form.ts';

const QUICK_MINUTES = [2, 5, 10, 20, 30, 45, 60];
const MAX_MINUTES = 7 * 24 * 60;

function timerForm(socket: Socket, close: () => void): TemplateResult {
  const { timer } = socket.probe;
  const path = `${probePath(socket)}/timer`;
  const command = (body: object): Promise<unknown> => request('POST', path, body);
  const remove = act(() => request('DELETE', path).then(close));
  const begin = async (minutes: number | null): Promise<void> => {
    if (!live.state?.cook) await request('POST', 'api/v1/cook', {});
    await request('PUT', memberPath(socket.address));
    const kind =
      minutes === null
        ? { mode: 'count_up' }
        : { mode: 'count_down', durationSecs: Math.round((minutes * MINUTE) / SECOND) };
    await command({ action: 'upsert', ...kind });
    await command({ action: 'start' });
    close();
  };
  const control = (action: 'start' | 'pause' | 'reset'): TemplateResult =>
    html`<button type="button" class="tonal" @click=${act(() => command({ action }))}>
      ${icon(({ start: 'play', pause: 'pause', reset: 'again' } as const)[action])}${t(`panel.cook.probeSheet.${action}`)}
    </button>`;
  const quick = (minutes: number | null): TemplateResult =>
    html`<button type="button" class="tile" @click=${act(() => begin(minutes))}>
      ${minutes === null ? t('panel.cook.probeSheet.stopwatch') : duration(minutes * MINUTE)}
    </button>`;
  return html`<form @submit=${submit((entries) => begin(entries.number('minutes', 0.1, MAX_MINUTES)))}>
    ${
      timer &&
      html`<p class="timer-face" role="timer">${timerFact(timer, live.now()).text}</p>
        <div class="actions even">${control('reset')}${timer.completedAt ? nothing : control(timer.startedAt ? 'pause' : 'start')}</div>`
    }
    <div class="tiles small">${[...QUICK_MINUTES, null].map(quick)}</div>
    ${field(t('panel.cook.probeSheet.minutes'), 'minutes', '', { keys: 'decimal', hint: live.state?.cook ? undefined : t('panel.cook.probeSheet.startsCook') })}
    ${sheetFoot(t('panel.cook.probeSheet.startTimer'), timer && html`<button type="button" class="danger" @click=${remove}>${t('panel.cook.probeSheet.remove')}</button>`)}
  </form>`;
}

export function openProbeSheet(opened: Socket): Promise<void> {
  let part: 'target' | 'timer' = 'target';
  const show = (chosen: typeof part): void => {
    part = chosen;
    live.ticks.emit();
  };
  return openSheet(socketTitle(opened), (close, { devices }) => {
    const socket = socketsOf(devices).find((each) => keyOf(each) === keyOf(opened)) ?? opened;
    const parts = [
      ['target', t('panel.common.target')],
      ['timer', t('panel.cook.probeSheet.timer')],
    ] as const;
    return html`${segments(t('panel.cook.probeSheet.part'), parts, part, show)}
      ${part === 'timer' ? timerForm(socket, close) : html`<pw-target-form .socket=${opened} .done=${close}></pw-target-form>`}`;
  });
}
