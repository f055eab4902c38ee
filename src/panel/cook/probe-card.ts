import { html, type TemplateResult } from 'lit';
import { type Socket, socketTitle } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { card, invitation, locationOf, timerButton, values } from './card.ts';
import { inSheet } from './open-sheet.ts';
import { silenceOf } from './probe-facts.ts';

/** A probe that is in no food and no pit. Its card is the way to add one. */
export function probeCard(socket: Socket): TemplateResult {
  const { celsius, ambient, timer } = socket.probe;
  const title = socketTitle(socket);
  const status = celsius === null ? silenceOf(socket, false) : null;
  const open = inSheet(({ setUpProbe }) => setUpProbe(socket));
  const aim = invitation(t('panel.cook.probe.setUp'));
  return card(
    { title, location: locationOf(socket, title), sockets: [socket], status, open },
    html`${values(socket, { of: ambient ? 'pit' : 'food', celsius, aim })}${timer && timerButton(timer)}`,
  );
}
