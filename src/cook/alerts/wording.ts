import { MINUTE } from '../../common/clock.ts';
import { ENGLISH } from '../../locales/english.ts';
import { type Message, msg, type Value } from '../../locales/message.ts';
import { probeName } from '../../locales/probe-name.ts';
import { limitsOf } from '../model/target.ts';
import type { Alert } from './alert.ts';
import type { WordingName } from './rule.ts';
import type { AlertAction } from './types.ts';

/** A title gives no verb to a name, which may be plural. */
export interface AlertWording {
  readonly title: Message;
  /** Never begins with a name, in any language: the companion apps take some messages for commands. */
  readonly body: Message;
}

/** How the cook stands now. A repeated push can come hours after its alert. */
export interface CurrentState {
  /** What is on the device, for an alert about all of it. */
  readonly foods?: readonly string[] | undefined;
  /** Of the alert's probe. */
  readonly celsius: number | null;
  readonly finishAt?: number | undefined;
}

const FORECAST_STEP_MS = 5 * MINUTE;

/** Rounded, since no forecast is more exact than that. */
export const forecastTime = (at: number): { at: number } => ({
  at: Math.round(at / FORECAST_STEP_MS) * FORECAST_STEP_MS,
});

const degrees = (celsius: number | null | undefined): Value => (celsius == null ? '?' : { celsius });

/** What the same types meant for a range, in alerts from before each named its wording. */
const OF_RANGE: Partial<Record<Alert['type'], WordingName>> = {
  target_approaching: 'near_range',
  target_reached: 'in_range',
  target_exceeded: 'too_hot',
  target_reminder: 'still_too_hot',
};

function wordingOf({ type, subtype, target, details, percent }: Alert): WordingName {
  if (details.wording && details.wording in ENGLISH.alert.text) return details.wording;
  if (subtype === 'high') return 'near_top';
  if (type === 'battery_low' && percent === null) return 'battery_flat';
  return (target?.mode === 'range' && details.high === undefined && OF_RANGE[type]) || type;
}

function subjectOf(alert: Alert, device: string, foods: readonly string[] = []): Value {
  const { label, probeIndex, foodId, pitId, timerId } = alert;
  if (label !== null) return label;
  if (probeIndex === null) {
    if (timerId !== null || foodId !== null)
      return msg(timerId === null ? 'alert.subject.food' : 'alert.subject.timer');
    return foods.length > 0 ? { list: foods } : msg('alert.subject.cook');
  }
  const values = { probe: probeName(probeIndex), device };
  return msg(pitId === null ? 'alert.subject.probe' : 'alert.subject.pit', values);
}

/** A sentence about the probe's temperature, or nothing for an alert that has no probe. */
function readingOf({ celsius, raisedAt, probeIndex, details }: Alert, current: CurrentState | undefined): Value {
  if (probeIndex === null) return '';
  if (current?.celsius === null) return msg('alert.reading.noneNow');
  if (current) return msg('alert.reading.now', { temperature: { celsius: current.celsius } });
  const time = { at: details.rangAgainAt ?? raisedAt };
  if (celsius === null) return msg('alert.reading.nonePast', { time });
  return msg('alert.reading.past', { time, temperature: { celsius } });
}

/** Without `current` the body gives the reading at the time of the alert, which stays true however late it is read. */
export function alertWording(alert: Alert, current?: CurrentState): AlertWording {
  const { details, target } = alert;
  const [name, limits, device] = [wordingOf(alert), target && limitsOf(target), alert.deviceName ?? alert.address];
  const values: Record<string, Value> = {
    device,
    what: subjectOf(alert, device, current?.foods),
    reading: readingOf(alert, current),
    temperature: degrees(alert.celsius),
    low: degrees(details.low ?? limits?.low),
    high: degrees(details.high ?? limits?.high),
    percent: alert.percent ?? '?',
    minutes: details.minutes ?? '?',
    step: details.step?.text ?? '',
    finish: current?.finishAt === undefined ? '' : msg('alert.finish', { time: forecastTime(current.finishAt) }),
  };
  // Every alert of a cook is sent to every open page, so a message carries only the values that it uses.
  const worded = (part: 'title' | 'body'): Message => {
    const used = Object.entries(values).filter(([key]) => ENGLISH.alert.text[name][part].includes(`{${key}}`));
    return msg(`alert.text.${name}.${part}`, used.length > 0 ? Object.fromEntries(used) : undefined);
  };
  const title = worded('title');
  return { title: details.ringsAgain ? msg('alert.worse', { title }) : title, body: worded('body') };
}

export function actionLabel({ details }: Alert, action: AlertAction): Message {
  return action === 'advance' ? msg(`step.done.${details.step?.action ?? 'custom'}`) : msg(`alert.action.${action}`);
}
