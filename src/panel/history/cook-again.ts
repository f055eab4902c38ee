import { html, nothing } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import { overlays } from '../cook/overlay.ts';
import { keyOf } from '../cook/series.ts';
import { probePath, request } from '../core/api.ts';
import { degrees } from '../core/format.ts';
import { live } from '../core/live.ts';
import { nameInCook, type Socket, socketName, socketsOf, type TargetJson, targetText } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { type FormValues, selectField, sheetFoot, submit } from '../ui/form.ts';
import { openSheet } from '../ui/sheet.ts';

/** Each target's own probe if that is free and reading, else the next one that is. */
function proposal(targets: readonly TargetJson[], sockets: readonly Socket[]): string[] {
  const free = sockets.filter(({ probe }) => probe.celsius !== null && !probe.target).map(keyOf);
  const wanted = targets.map(keyOf);
  const spare = free.filter((key) => !wanted.includes(key));
  return wanted.map((key) => (free.includes(key) ? key : (spare.shift() ?? '')));
}

function socketText({ device, probe }: Socket): string {
  const reading = probe.celsius === null ? t('panel.history.again.empty') : degrees(probe.celsius, 0);
  const taken =
    probe.target && t('panel.history.again.replaces', { name: shortName(probe.label ?? targetText(probe.target)) });
  return [`${shortName(device.name)}, ${shortName(probe.name ?? socketName(probe.index))}`, taken || reading].join(
    ' · ',
  );
}

export function cookAgain(earlier: CookJson): Promise<void> {
  const sockets = socketsOf(live.state?.devices ?? []).filter(
    ({ device }) => device.kind === 'thermometer' || device.inCook,
  );
  const proposed = proposal(earlier.targets, sockets);
  const options = [
    ...sockets.map((socket) => [keyOf(socket), socketText(socket)] as const),
    ['', t('panel.history.again.leaveOut')] as const,
  ];

  const start = async (entries: FormValues): Promise<void> => {
    const targets = earlier.targets.flatMap((target) => {
      const socket = sockets.find((each) => keyOf(each) === entries.text(keyOf(target)));
      const presetId = live.state?.presets.find(({ id }) => id === target.presetId)?.id ?? null;
      return socket ? { ...target, presetId, address: socket.address, probeIndex: socket.probeIndex } : [];
    });
    if (new Set(targets.map(keyOf)).size < targets.length) throw new Error(t('panel.history.again.twice'));
    const running = live.state?.cook;
    for (const { address, probeIndex, ...target } of running ? targets : []) {
      await request('PUT', `${probePath({ address, probeIndex })}/target`, target);
    }
    const cook =
      running ?? (await request<{ cook: CookJson }>('POST', 'api/v1/cook', { name: earlier.name, targets })).cook;
    location.hash = '#/';
    await overlays.choose(cook.id, earlier.id);
  };

  return openSheet(t('panel.history.again.title'), (_close, { cook }) => {
    return html`<form @submit=${submit(start)}>
      <p>${t('panel.history.again.explained')}</p>
      ${cook ? html`<p class="warn">${t('panel.history.again.joins')}</p>` : nothing}
      ${earlier.targets.map((target, index) =>
        selectField(
          [nameInCook(earlier, target), targetText(target)].filter(Boolean).join(' · '),
          keyOf(target),
          options,
          proposed[index],
        ),
      )}
      ${sheetFoot(t(cook ? 'panel.history.again.set' : 'panel.common.startCook'))}
    </form>`;
  });
}
