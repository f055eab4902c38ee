import type { AlertJson } from '../../api/views/alert.ts';
import { degrees, percent } from '../core/format.ts';
import { aimText, socketName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';

/** A name may be plural, so it gets no verb. */
const titles = texts({
  target_approaching: ['{what}: nearly done', '{what}: fast fertig'],
  target_reached: ['{what}: done', '{what}: fertig'],
  target_exceeded: ['{what}: past the target', '{what}: über dem Ziel'],
  target_reminder: ['{what}: still past the target', '{what}: weiterhin über dem Ziel'],
  pit_low: ['{what}: too cold', '{what}: zu kalt'],
  device_lost: ['{what}: signal lost', '{what}: nicht erreichbar'],
  probe_unplugged: ['{what}: no reading', '{what}: kein Messwert'],
  battery_low: ['{what}: low battery', '{what}: Batterie schwach'],
  propane_low: ['Propane is low', 'Das Gas wird knapp'],
  timer_complete: ['Time is up for {what}', 'Die Zeit für {what} ist um'],
  stall_started: ['{what}: in the stall', '{what}: in der Plateauphase'],
  stall_ended: ['{what}: past the stall', '{what}: Plateauphase vorbei'],
  lid_open: ['The lid seems to be open', 'Der Deckel scheint offen zu sein'],
  fire_dying: ['The fire is dying', 'Das Feuer lässt nach'],
  pit_too_cool: ['The pit is too cool to finish {what}', 'Der Garraum ist zu kalt für {what}'],
  probe_out: ['The probe may be out of {what}', 'Der Fühler steckt vielleicht nicht mehr in {what}'],
  pull_now: ['Take {what} off now', '{what} jetzt herunternehmen'],
  rest_peak: ['{what}: past the peak', '{what}: Höchstwert erreicht'],
  running_late: ['{what}: running late', '{what}: verspätet'],
});

/** What the same types mean for a range. */
const rangeTitles = texts({
  target_approaching: ['{what}: nearly in range', '{what}: fast im Bereich'],
  near_top: ['{what}: nearly too hot', '{what}: fast zu heiß'],
  target_reached: ['{what}: in range', '{what}: im Bereich'],
  target_exceeded: ['{what}: too hot', '{what}: zu heiß'],
  target_reminder: ['{what}: still too hot', '{what}: weiterhin zu heiß'],
});

const t = texts({
  fixed: ['target {aim}', 'Ziel {aim}'],
  range: ['range {aim}', 'Bereich {aim}'],
  unwatched: ['Nothing is watching its probes', 'Seine Fühler sind unbewacht'],
});

export function alertWords(alert: AlertJson): { title: string; detail: string } {
  const { type, target, probeIndex, celsius } = alert;
  const device = shortName(alert.deviceName ?? alert.address);
  const label = alert.label && shortName(alert.label);
  const what = probeIndex === null ? device : label || `${socketName(probeIndex)} (${device})`;
  const nearTop = type === 'target_approaching' && alert.subtype === 'high';
  const title =
    (target?.mode === 'range' && rangeTitles.find(nearTop ? 'near_top' : type, { what })) ||
    titles.find(type, { what });
  const aim = aimText(target);
  const facts = [
    type === 'device_lost' && t('unwatched'),
    alert.percent !== null && percent(alert.percent),
    celsius !== null && degrees(celsius),
    celsius !== null && target && aim && t(target.mode, { aim }),
  ];
  return { title: title ?? `${what}: ${type}`, detail: facts.filter(Boolean).join(', ') };
}
