import { messageOf } from '../common/errors.ts';
import type { Alert } from '../cook/alerts/alert.ts';
import type { AlertNews } from '../cook/alerts/alert-book.ts';
import type { Context } from './context.ts';

/** A rule that fails does so at every reading, and is logged once. */
const loggedFaults = new WeakMap<Context, Set<string>>();

function describe({ type, address, probeIndex, label, celsius }: Alert): string {
  const subject = [address, probeIndex !== null && `probe ${probeIndex}`].filter(Boolean).join(' ') || label;
  return `${type}${subject ? `: ${subject}` : ''}${celsius === null ? '' : ` at ${celsius.toFixed(1)} °C`}`;
}

export function logFault(context: Context, err: unknown, what: string): void {
  const logged = loggedFaults.get(context) ?? new Set();
  if (!logged.has(what + messageOf(err))) context.logs.of('session').error({ err }, what);
  loggedFaults.set(context, logged.add(what + messageOf(err)));
}

/** For alerts that have been stored. */
export function announceAlerts(context: Context, { raised, changed, faults }: AlertNews): void {
  const { logs, events } = context;
  for (const fault of faults) logFault(context, fault, 'A rule failed. The others go on');
  for (const alert of raised) {
    logs.of('alert')[alert.severity === 'info' ? 'info' : 'warn'](describe(alert));
    events.alertsRaised.emit(alert);
  }
  for (const alert of changed) events.alertsChanged.emit(alert);
}
