import { MINUTE } from '../common/clock.ts';
import { type Message, msg, type Value } from '../locales/message.ts';
import { probeName } from '../locales/probe-name.ts';
import type { Alert } from './alert.ts';
import { boundsOf } from './target.ts';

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

function subjectOf({ label, probeIndex }: Alert, device: string, foods: readonly string[] = []): Value {
  if (label !== null) return label;
  if (probeIndex !== null) return msg('alert.subject.probe', { probe: probeName(probeIndex), device });
  return foods.length > 0 ? { list: foods } : msg('alert.subject.cook');
}

function readingOf({ celsius, raisedAt }: Alert, current: CurrentState | undefined): Message {
  if (current?.celsius === null) return msg('alert.reading.noneNow');
  if (current) return msg('alert.reading.now', { temperature: { celsius: current.celsius } });
  const time = { at: raisedAt };
  if (celsius === null) return msg('alert.reading.nonePast', { time });
  return msg('alert.reading.past', { time, temperature: { celsius } });
}

/** Without `current` the body gives the reading at the time of the alert, which stays true however late it is read. */
export function alertWording(alert: Alert, current?: CurrentState): AlertWording {
  const { type, target } = alert;
  const limits = target && boundsOf(target);
  const device = alert.deviceName ?? alert.address;
  const what = subjectOf(alert, device, current?.foods);
  const reading = readingOf(alert, current);
  const temperature = degrees(alert.celsius);
  const high = degrees(limits?.high);
  const percent = alert.percent ?? '?';
  const withRange = msg('alert.withRange', { reading, low: degrees(limits?.low), high });
  const withFinish = (text: Message): Message =>
    current?.finishAt === undefined ? text : msg('alert.withFinish', { text, time: forecastTime(current.finishAt) });
  const titled = (body: Message, values: Record<string, Value> = { what }): AlertWording => ({
    title: msg(`alert.${type}.title`, values),
    body,
  });

  switch (type) {
    case 'target_approaching':
    case 'target_reached':
    case 'target_exceeded':
    case 'target_reminder': {
      if (target?.mode !== 'range') return titled(msg('alert.withTarget', { reading, high }));
      const nearTop = type === 'target_approaching' && alert.subtype === 'high';
      return { title: msg(nearTop ? 'alert.range.nearTop' : `alert.range.${type}`, { what }), body: withRange };
    }
    case 'pit_low':
      return titled(withRange);
    case 'device_lost':
      return titled(msg('alert.device_lost.body', { what }), { device });
    case 'probe_unplugged':
    case 'timer_complete':
      return titled(msg(`alert.${type}.body`));
    case 'battery_low':
      return titled(msg('alert.battery_low.body', { percent }), { device });
    case 'propane_low':
      return titled(msg('alert.propane_low.body', { device, percent }), {});
    case 'probe_out':
      return titled(msg('alert.probe_out.body', { temperature }));
    case 'stall_started':
    case 'stall_ended':
      return titled(withFinish(reading));
    case 'lid_open':
      return titled(reading);
    case 'fire_dying':
      return titled(msg('alert.fire_dying.body', { reading }));
    case 'pit_too_cool':
      return titled(msg('alert.pit_too_cool.body', { temperature, high }));
    case 'pull_now':
      return titled(msg('alert.pull_now.body', { reading, high }));
    case 'rest_peak':
      return titled(msg('alert.rest_peak.body', { high }), { what, temperature });
    case 'running_late':
      return titled(withFinish(msg('alert.running_late.body')));
  }
}
