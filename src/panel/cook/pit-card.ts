import { html, nothing, type TemplateResult } from 'lit';
import { pitPath, request } from '../core/api.ts';
import { type PitJson, pitName, type Socket } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { type Fact, factLine } from '../ui/facts.ts';
import { act } from '../ui/toast.ts';
import { aimLine, card, gauge, invitation, locationOf, timerButton, values } from './card.ts';
import { inSheet } from './open-sheet.ts';
import { celsiusOf, limitsText } from './plans.ts';
import { silenceOf } from './probe-facts.ts';

function statusOf(socket: Socket | undefined, isWatched: boolean): Fact | null {
  if (!socket) return { icon: 'warning', text: t('panel.common.noSignal'), tone: 'bad' };
  const { celsius, status } = socket.probe;
  if (celsius === null) return silenceOf(socket, isWatched);
  if (status === 'in_range') return { icon: 'check', text: t(`panel.cook.probe.${status}`), tone: 'good' };
  if (status === 'low' || status === 'high')
    return { icon: 'warning', text: t(`panel.cook.probe.${status}`), tone: isWatched ? 'bad' : 'quiet' };
  return status && { icon: 'flame', text: t('panel.cook.probe.warming') };
}

const guess = ({ id }: PitJson): TemplateResult =>
  html`${factLine({ icon: 'info', text: t('panel.cook.pit.guessed') })}
    <div class="actions even">
      <button @click=${act(() => request('DELETE', pitPath(id)))}>${t('panel.cook.pit.deny')}</button>
      <button class="tonal" @click=${act(() => request('PATCH', pitPath(id), {}))}>${t('panel.cook.pit.confirm')}</button>
    </div>`;

function body(pit: PitJson, socket: Socket): TemplateResult {
  const { celsius, timer } = socket.probe;
  const [low, high, limits] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high), limitsText(pit)];
  const aim = limits ? aimLine(t('panel.cook.probe.range'), limits) : invitation(t('panel.cook.pit.setLimits'));
  return html`${values(socket, { of: 'pit', celsius, aim })}
    ${low === null || high === null ? nothing : gauge('band', low - (high - low) / 2, high + (high - low) / 2, celsius)}
    ${timer && timerButton(timer)}${pit.guessed ? guess(pit) : nothing}`;
}

export function pitCard(pit: PitJson, socket: Socket | undefined, isWatched: boolean): TemplateResult {
  const title = pit.name === null && socket?.probe.name ? shortName(socket.probe.name) : pitName(pit);
  // A guess may be wrong, so its sheet offers food too.
  const open = inSheet(({ editPit, setUpProbe }) => (pit.guessed && socket ? setUpProbe(socket) : editPit(pit)));
  const [location, sockets] = socket ? [locationOf(socket, title), [socket]] : ['', []];
  return card({ title, location, sockets, status: statusOf(socket, isWatched), open }, socket && body(pit, socket));
}
