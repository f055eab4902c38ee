import { html, nothing } from 'lit';
import type { CookJson } from '../../api/views/cook.ts';
import { overlays } from '../cook/overlay.ts';
import { keyOf } from '../cook/series.ts';
import { probePath, request } from '../core/api.ts';
import { degrees } from '../core/format.ts';
import { live } from '../core/live.ts';
import { aimText, nameInCook, type Socket, socketName, socketsOf, type TargetJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import { type Entries, selectField, sheetFoot, submit } from '../ui/form.ts';
import { openSheet } from '../ui/sheet.ts';

const t = texts({
  title: ['Cook this again', 'Noch einmal garen'],
  explained: [
    'The same targets are set, and this cook is drawn behind the new one.',
    'Dieselben Ziele werden gesetzt, und dieser Garvorgang erscheint hinter dem neuen.',
  ],
  joins: ['A cook is running. These targets are set in it.', 'Ein Garvorgang läuft. Diese Ziele werden darin gesetzt.'],
  leaveOut: ['Leave out', 'Weglassen'],
  empty: ['no reading', 'kein Messwert'],
  replaces: ['replaces {name}', 'ersetzt {name}'],
  twice: ['Each target needs a probe of its own.', 'Jedes Ziel braucht einen eigenen Fühler.'],
  start: ['Start cook', 'Garvorgang starten'],
  set: ['Set targets', 'Ziele setzen'],
});

/** Each target's own probe if that is free and reading, else the next one that is. */
function proposal(targets: readonly TargetJson[], sockets: readonly Socket[]): string[] {
  const free = sockets.filter(({ probe }) => probe.celsius !== null && !probe.target).map(keyOf);
  const wanted = targets.map(keyOf);
  const spare = free.filter((key) => !wanted.includes(key));
  return wanted.map((key) => (free.includes(key) ? key : (spare.shift() ?? '')));
}

function socketText({ device, probe }: Socket): string {
  const reading = probe.celsius === null ? t('empty') : degrees(probe.celsius, 0);
  const taken = probe.target && t('replaces', { name: shortName(probe.label ?? aimText(probe.target)) });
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
    ['', t('leaveOut')] as const,
  ];

  const start = async (entries: Entries): Promise<void> => {
    const targets = earlier.targets.flatMap((target) => {
      const socket = sockets.find((each) => keyOf(each) === entries.text(keyOf(target)));
      const presetId = live.state?.presets.find(({ id }) => id === target.presetId)?.id ?? null;
      return socket ? { ...target, presetId, address: socket.address, probeIndex: socket.probeIndex } : [];
    });
    if (new Set(targets.map(keyOf)).size < targets.length) throw new Error(t('twice'));
    const running = live.state?.cook;
    for (const { address, probeIndex, ...target } of running ? targets : []) {
      await request('PUT', `${probePath({ address, probeIndex })}/target`, target);
    }
    const cook =
      running ?? (await request<{ cook: CookJson }>('POST', 'api/v1/cook', { name: earlier.name, targets })).cook;
    location.hash = '#/';
    await overlays.choose(cook.id, earlier.id);
  };

  return openSheet(t('title'), (_close, { cook }) => {
    return html`<form @submit=${submit(start)}>
      <p>${t('explained')}</p>
      ${cook ? html`<p class="warn">${t('joins')}</p>` : nothing}
      ${earlier.targets.map((target, place) =>
        selectField(
          [nameInCook(earlier, target), aimText(target)].filter(Boolean).join(' · '),
          keyOf(target),
          options,
          proposed[place],
        ),
      )}
      ${sheetFoot(t(cook ? 'set' : 'start'))}
    </form>`;
  });
}
