import { fromCelsius } from '../common/temperature.ts';
import type { Alert } from '../cook/alert.ts';
import { alertWording } from '../cook/alert-wording.ts';
import { labelOf } from '../cook/cook.ts';
import { boundsOf } from '../cook/target.ts';
import { translatorFor } from '../locales/catalogue.ts';
import type { Operations } from '../operations/operations.ts';

/** A notification's text, in the household's language. */
export interface Words {
  readonly title: string;
  readonly message: string;
}

export function describeAlert(alert: Alert, { cook, devices, home }: Operations): Words {
  const { current } = cook;
  const { address, probeIndex } = alert;
  const finish = probeIndex === null ? null : cook.outlook({ address, probeIndex })?.finish;
  const foods = current?.targets
    .filter((target) => target.address === address)
    .flatMap((target) => labelOf(current, target) ?? []);
  const celsius = devices.find(address)?.probes.find(({ index }) => index === probeIndex)?.celsius ?? null;
  const { title, body } = alertWording(alert, { foods, celsius, finishAt: finish?.at });
  const t = translatorFor(home);
  return { title: t(title), message: t(body) };
}

/** The data of the event `pitwatch_alert`, and the attributes of the event entity. Public API. */
export function alertEventData(alert: Alert, operations: Operations): Record<string, unknown> {
  const { unit } = operations.home;
  const inUnit = (celsius: number | null | undefined): number | null =>
    celsius == null ? null : Math.round(fromCelsius(celsius, unit) * 10) / 10;
  const limits = alert.target && boundsOf(alert.target);
  return {
    alert_id: alert.id,
    cook_id: alert.cookId,
    type: alert.type,
    severity: alert.severity,
    urgent: alert.severity === 'urgent',
    ...describeAlert(alert, operations),
    address: alert.address,
    device: alert.deviceName,
    probe: alert.probeIndex,
    label: alert.label,
    temperature: inUnit(alert.celsius),
    target: inUnit(limits?.high),
    low_limit: inUnit(limits?.low),
    unit: `°${unit}`,
    percent: alert.percent,
    raised_at: new Date(alert.raisedAt).toISOString(),
  };
}
