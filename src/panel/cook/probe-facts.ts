import type { OutlookJson } from '../../api/views/outlook.ts';
import { MINUTE, SECOND } from '../../common/clock.ts';
import { ago, degrees, duration, number, spanInUnit, stopwatch, timeNear } from '../core/format.ts';
import type { Socket, TimerJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';

/** In °C. A slower change is shown as steady: it is a probe's noise, or a fire's normal swing. */
const STEADY_PER_HOUR = { food: 1, pit: 25 };
const FAST_PER_HOUR = 60;

/** Why a probe has no reading. */
export function silenceOf({ device }: Socket, isNeeded: boolean): Fact {
  if (device.releasedUntil) return { icon: 'pause', text: t('panel.cook.probe.released'), tone: 'warn' };
  return {
    icon: 'warning',
    text: t(device.live ? 'panel.cook.probe.unplugged' : 'panel.common.noSignal'),
    tone: isNeeded ? 'bad' : 'warn',
  };
}

export function trendFact(perHour: number, of: keyof typeof STEADY_PER_HOUR): Fact {
  if (Math.abs(perHour) < STEADY_PER_HOUR[of]) return { icon: 'steady', text: t('panel.cook.probe.steady') };
  const [sign, size] = [perHour > 0 ? '+' : '−', spanInUnit(Math.abs(perHour))];
  const text =
    Math.abs(perHour) < FAST_PER_HOUR
      ? t('panel.cook.probe.perHour', { rate: sign + number(size, 0) })
      : t('panel.cook.probe.perMinute', { rate: sign + number(size / 60) });
  return { icon: perHour > 0 ? 'rising' : 'falling', text };
}

export function lastReading({ device, probe: { last } }: Socket, now: number): string {
  if (last) return t('panel.cook.probe.last', { degrees: degrees(last.celsius), ago: ago(last.at, now) });
  return device.lastReadAt && !device.live
    ? t('panel.common.lastRead', { ago: ago(device.lastReadAt, now) })
    : t('panel.cook.probe.noReading');
}

/** A forecast hours ahead is not good to the minute, and should not look it. */
function rounded(at: string, now: number): number {
  const step = Date.parse(at) - now > 45 * MINUTE ? 5 * MINUTE : MINUTE;
  return Math.round(Date.parse(at) / step) * step;
}

export const roughTime = (at: string, now: number): string => timeNear(rounded(at, now), now);

export const roughSpan = (ms: number): string => {
  const step = ms > 45 * MINUTE ? 5 * MINUTE : MINUTE;
  return duration(Math.max(Math.round(ms / step) * step, MINUTE));
};

function serveFact({ verdict, spareSeconds, restSeconds }: NonNullable<OutlookJson['serve']>): Fact {
  const margin =
    spareSeconds !== null &&
    t(spareSeconds < 0 ? 'panel.cook.probe.over' : 'panel.cook.probe.spare', {
      span: roughSpan(Math.abs(spareSeconds) * SECOND),
    });
  const rest = restSeconds > 0 && t('panel.cook.probe.rest', { span: duration(restSeconds * SECOND) });
  const tone = ({ on_time: 'good', at_risk: 'warn', late: 'bad' } as const)[verdict];
  return {
    icon: 'plate',
    text: t(`panel.cook.probe.${verdict}`),
    detail: [margin, rest].filter(Boolean).join(', '),
    tone,
  };
}

export function outlookFacts({ finish, pitTooCool, pull, restPeakCelsius, serve }: OutlookJson, now: number): Fact[] {
  const time = (at: string): string => roughTime(at, now);
  const facts: Fact[] = [];
  if (pitTooCool) facts.push({ icon: 'warning', text: t('panel.cook.probe.tooCool'), tone: 'bad' });
  if (finish) {
    const range = { earliest: time(finish.earliestAt), latest: time(finish.latestAt) };
    facts.push({
      icon: 'clock',
      text: t(finish.rough ? 'panel.cook.probe.roughFinish' : 'panel.cook.probe.finish', { time: time(finish.at) }),
      detail: t('panel.cook.probe.finishRange', { left: roughSpan(Date.parse(finish.at) - now), ...range }),
    });
  }
  if (pull) {
    facts.push({
      icon: 'upload',
      text: t('panel.cook.probe.pull', { degrees: degrees(pull.celsius, 0) }),
      detail: t('panel.cook.probe.coasts', { time: time(pull.at) }),
    });
  }
  if (restPeakCelsius !== null)
    facts.push({ icon: 'thermometer', text: t('panel.cook.probe.peak', { degrees: degrees(restPeakCelsius) }) });
  if (serve) facts.push(serveFact(serve));
  return facts;
}

export function timerFact(timer: TimerJson, now: number): Fact {
  const { mode, durationSecs, startedAt, accumulatedMs, completedAt } = timer;
  const name = shortName(timer.name ?? t(mode === 'count_up' ? 'panel.common.stopwatch' : 'panel.common.timer'));
  if (completedAt) return { icon: 'timer', text: t('panel.cook.timer.up', { name }), tone: 'warn' };
  const run = (accumulatedMs + (startedAt ? Math.max(0, now - Date.parse(startedAt)) : 0)) / SECOND;
  const left = Math.max(0, Math.ceil((durationSecs ?? 0) - run));
  const text =
    mode === 'count_up'
      ? t('panel.common.labelled', { label: name, text: stopwatch(run) })
      : t('panel.cook.timer.left', { name, time: stopwatch(left) });
  const every = timer.repeat
    ? t('panel.cook.timer.every', { span: duration((durationSecs ?? 0) * SECOND) })
    : undefined;
  return { icon: timer.repeat ? 'again' : 'timer', text, detail: startedAt ? every : t('panel.cook.probe.paused') };
}

export const minimumFact = (celsius: number): Fact => ({
  icon: 'warning',
  text: t('panel.cook.probe.underMinimum', { degrees: degrees(celsius) }),
  tone: 'warn',
});
