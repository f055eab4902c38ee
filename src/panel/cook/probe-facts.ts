import type { ProbeJson } from '../../api/views/device.ts';
import type { OutlookJson } from '../../api/views/outlook.ts';
import { MINUTE, SECOND } from '../../common/clock.ts';
import { ago, degrees, duration, number, spanInUnit, stopwatch, timeNear } from '../core/format.ts';
import type { Socket } from '../core/names.ts';
import { texts } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';

const t = texts({
  heating: ['Heating', 'Gart'],
  warming: ['Heating up', 'Heizt auf'],
  approaching: ['Nearly done', 'Fast fertig'],
  nearRange: ['Nearly there', 'Fast im Bereich'],
  done: ['Done', 'Fertig'],
  in_range: ['In range', 'Im Bereich'],
  low: ['Too cold', 'Zu kalt'],
  high: ['Too hot', 'Zu heiß'],
  stall: ['In the stall', 'Plateauphase'],
  finishing: ['Past the stall', 'Nach dem Plateau'],
  resting: ['Resting', 'Ruht'],
  probe_out: ['Probe may be out', 'Fühler draußen?'],
  lost: ['No signal', 'Kein Signal'],
  unplugged: ['Unplugged', 'Abgezogen'],
  released: ['Released', 'Freigegeben'],
  last: ['Last {degrees}, {ago}', 'Zuletzt {degrees}, {ago}'],
  lastRead: ['Last read {ago}', 'Zuletzt gelesen {ago}'],
  noReading: ['No reading yet', 'Noch kein Messwert'],
  steady: ['steady', 'stabil'],
  perHour: ['{rate}°/h', '{rate}°/h'],
  perMinute: ['{rate}°/min', '{rate}°/min'],
  finish: ['Done about {time}', 'Fertig gegen {time}'],
  roughFinish: ['Done very roughly {time}', 'Fertig ganz grob gegen {time}'],
  finishRange: ['in {left} · {earliest} to {latest}', 'in {left} · {earliest} bis {latest}'],
  tooCool: ['The pit is too cool to get there', 'Der Garraum ist dafür zu kalt'],
  pull: ['Take off at {degrees}', 'Bei {degrees} herunternehmen'],
  coasts: ['about {time}; it coasts from there', 'gegen {time}; es zieht noch nach'],
  peak: ['Peak {degrees}', 'Höchstwert {degrees}'],
  on_time: ['On time', 'Im Zeitplan'],
  at_risk: ['May be late', 'Könnte knapp werden'],
  late: ['Late', 'Verspätet'],
  spare: ['{span} to spare', '{span} Puffer'],
  over: ['by {span}', 'um {span}'],
  rest: ['with {span} of rest', 'mit {span} Ruhezeit'],
  left: ['Timer: {time} left', 'Timer: noch {time}'],
  run: ['Stopwatch: {time}', 'Stoppuhr: {time}'],
  paused: ['paused', 'angehalten'],
  timeUp: ['Time is up', 'Die Zeit ist um'],
  underMinimum: ['Under the safe minimum of {degrees}', 'Unter der sicheren Mindesttemperatur von {degrees}'],
});

/** °C an hour. Less is the noise of a probe, or the breathing of a fire. */
const STEADY = { food: 1, pit: 25 };
const FAST = 60;

export function statusOf({ device, probe: { celsius, status, outlook, target } }: Socket): Fact | null {
  if (celsius === null) {
    if (device.releasedUntil) return { icon: 'pause', text: t('released'), tone: 'warn' };
    return { icon: 'warning', text: t(device.live ? 'unplugged' : 'lost'), tone: target ? 'bad' : 'warn' };
  }
  const phase = outlook?.phase;
  if (phase === 'probe_out') return { icon: 'warning', text: t(phase), tone: 'bad' };
  if (phase === 'resting') return { icon: 'pause', text: t(phase), tone: status === 'done' ? 'good' : 'quiet' };
  if (status === 'done' || status === 'in_range') return { icon: 'check', text: t(status), tone: 'good' };
  if (status === 'low' || status === 'high') return { icon: 'warning', text: t(status), tone: 'bad' };
  if (!status) return null;
  if (target?.mode === 'range') return { icon: 'flame', text: t(status === 'heating' ? 'warming' : 'nearRange') };
  if (status === 'approaching') return { icon: 'flag', text: t(status), tone: 'warn' };
  if (phase === 'stall') return { icon: 'steady', text: t(phase) };
  return { icon: 'flame', text: t(phase === 'finishing' ? phase : status) };
}

export function trendFact(perHour: number, of: keyof typeof STEADY): Fact {
  if (Math.abs(perHour) < STEADY[of]) return { icon: 'steady', text: t('steady') };
  const [sign, size] = [perHour > 0 ? '+' : '−', spanInUnit(Math.abs(perHour))];
  const text =
    Math.abs(perHour) < FAST
      ? t('perHour', { rate: sign + number(size, 0) })
      : t('perMinute', { rate: sign + number(size / 60) });
  return { icon: perHour > 0 ? 'rising' : 'falling', text };
}

export function lastReading({ device, probe: { last } }: Socket, now: number): string {
  if (last) return t('last', { degrees: degrees(last.celsius), ago: ago(last.at, now) });
  return device.lastReadAt && !device.live ? t('lastRead', { ago: ago(device.lastReadAt, now) }) : t('noReading');
}

/** A forecast hours ahead is not good to the minute, and should not look it. */
function rounded(at: string, now: number): number {
  const step = Date.parse(at) - now > 45 * MINUTE ? 5 * MINUTE : MINUTE;
  return Math.round(Date.parse(at) / step) * step;
}

const roughSpan = (ms: number): string => {
  const step = ms > 45 * MINUTE ? 5 * MINUTE : MINUTE;
  return duration(Math.max(Math.round(ms / step) * step, MINUTE));
};

function serveFact({ verdict, spareSeconds, restSeconds }: NonNullable<OutlookJson['serve']>): Fact {
  const margin =
    spareSeconds !== null &&
    t(spareSeconds < 0 ? 'over' : 'spare', { span: roughSpan(Math.abs(spareSeconds) * SECOND) });
  const rest = restSeconds > 0 && t('rest', { span: duration(restSeconds * SECOND) });
  const tone = ({ on_time: 'good', at_risk: 'warn', late: 'bad' } as const)[verdict];
  return { icon: 'plate', text: t(verdict), detail: [margin, rest].filter(Boolean).join(', '), tone };
}

export function outlookFacts({ finish, pitTooCool, pull, restPeakCelsius, serve }: OutlookJson, now: number): Fact[] {
  const time = (at: string): string => timeNear(rounded(at, now), now);
  const facts: Fact[] = [];
  if (pitTooCool) facts.push({ icon: 'warning', text: t('tooCool'), tone: 'bad' });
  if (finish) {
    const range = { earliest: time(finish.earliestAt), latest: time(finish.latestAt) };
    facts.push({
      icon: 'clock',
      text: t(finish.rough ? 'roughFinish' : 'finish', { time: time(finish.at) }),
      detail: t('finishRange', { left: roughSpan(Date.parse(finish.at) - now), ...range }),
    });
  }
  if (pull) {
    facts.push({
      icon: 'upload',
      text: t('pull', { degrees: degrees(pull.celsius, 0) }),
      detail: t('coasts', { time: time(pull.at) }),
    });
  }
  if (restPeakCelsius !== null)
    facts.push({ icon: 'thermometer', text: t('peak', { degrees: degrees(restPeakCelsius) }) });
  if (serve) facts.push(serveFact(serve));
  return facts;
}

export function timerFact(timer: NonNullable<ProbeJson['timer']>, now: number): Fact {
  const { mode, durationSecs, startedAt, accumulatedMs, completedAt } = timer;
  if (completedAt) return { icon: 'timer', text: t('timeUp'), tone: 'warn' };
  const run = (accumulatedMs + (startedAt ? Math.max(0, now - Date.parse(startedAt)) : 0)) / SECOND;
  const left = Math.max(0, Math.ceil((durationSecs ?? 0) - run));
  const text = mode === 'count_up' ? t('run', { time: stopwatch(run) }) : t('left', { time: stopwatch(left) });
  return { icon: 'timer', text, detail: startedAt ? undefined : t('paused') };
}

export const minimumFact = (celsius: number): Fact => ({
  icon: 'warning',
  text: t('underMinimum', { degrees: degrees(celsius) }),
  tone: 'warn',
});
