import type { AlertJson } from '../../api/views/alert.ts';
import { degrees, percent } from '../core/format.ts';
import { aimText, socketName } from '../core/names.ts';
import { texts } from '../core/texts.ts';

const titles = texts({
  target_approaching: ['{what} is nearly done', '{what} ist fast fertig'],
  target_reached: ['{what} is done', '{what} ist fertig'],
  target_exceeded: ['{what} is past its target', '{what} ist über dem Ziel'],
  target_reminder: ['{what} is still past its target', '{what} ist weiterhin über dem Ziel'],
  pit_low: ['{what} is too cold', '{what} ist zu kalt'],
  device_lost: ['{what} is lost', '{what} ist nicht erreichbar'],
  probe_unplugged: ['{what} has no reading', '{what} hat keinen Messwert'],
  battery_low: ['{what} has a low battery', '{what} hat eine schwache Batterie'],
  propane_low: ['Propane is low', 'Das Gas wird knapp'],
  timer_complete: ['Time is up for {what}', 'Die Zeit für {what} ist um'],
  stall_started: ['{what} has stalled', '{what} ist in der Plateauphase'],
  stall_ended: ['{what} is past the stall', '{what} hat die Plateauphase hinter sich'],
  lid_open: ['The lid seems to be open', 'Der Deckel scheint offen zu sein'],
  fire_dying: ['The fire is dying', 'Das Feuer lässt nach'],
  pit_too_cool: ['The pit is too cool to finish {what}', 'Der Garraum ist zu kalt für {what}'],
  probe_out: ['The probe may be out of {what}', 'Der Fühler steckt vielleicht nicht mehr in {what}'],
  pull_now: ['Take {what} off now', '{what} jetzt herunternehmen'],
  rest_peak: ['{what} has peaked', '{what} hat den Höchstwert erreicht'],
  running_late: ['{what} is running late', '{what} wird nicht rechtzeitig fertig'],
});

/** What the same types mean for a range. */
const rangeTitles = texts({
  target_approaching: ['{what} is near a limit', '{what} ist nahe an einer Grenze'],
  target_reached: ['{what} is in range', '{what} ist im Bereich'],
  target_exceeded: ['{what} is too hot', '{what} ist zu heiß'],
  target_reminder: ['{what} is still too hot', '{what} ist weiterhin zu heiß'],
});

const t = texts({
  fixed: ['target {aim}', 'Ziel {aim}'],
  range: ['range {aim}', 'Bereich {aim}'],
  unwatched: ['Nothing is watching its probes', 'Seine Fühler sind unbewacht'],
});

export function alertWords(alert: AlertJson): { title: string; detail: string } {
  const { type, target, probeIndex, celsius } = alert;
  const device = alert.deviceName ?? alert.address;
  const what = probeIndex === null ? device : (alert.label ?? `${socketName(probeIndex)} (${device})`);
  const title = (target?.mode === 'range' && rangeTitles.find(type, { what })) || titles.find(type, { what });
  const aim = aimText(target);
  const facts = [
    type === 'device_lost' && t('unwatched'),
    alert.percent !== null && percent(alert.percent),
    celsius !== null && degrees(celsius),
    celsius !== null && target && aim && t(target.mode, { aim }),
  ];
  return { title: title ?? `${what}: ${type}`, detail: facts.filter(Boolean).join(', ') };
}
