import { fromCelsius } from '../common/temperature.ts';
import type { Alert } from '../cook/alerts/alert.ts';
import { type AlertWording, alertWording } from '../cook/alerts/wording.ts';
import { isFinished, probesOf } from '../cook/model/food.ts';
import { limitsOf } from '../cook/model/target.ts';
import { translatorFor } from '../locales/catalogue.ts';
import type { Operations } from '../operations/operations.ts';
import type { Household } from './household.ts';

/** A notification's text, in the household's language. */
export interface Words {
  readonly title: string;
  readonly message: string;
}

/** A body has a gap where it leaves out a reading or a forecast. It is never empty, which some services refuse. */
export function alertWords({ title, body }: AlertWording, household: Household): Words {
  const t = translatorFor(household);
  return { title: t(title), message: t(body).replace(/ +/g, ' ').trim() || t('alert.reading.noneNow') };
}

export function describeAlert(alert: Alert, { cook, outlooks, devices, home }: Operations): Words {
  const { current } = cook;
  const { type, address, probeIndex, foodId } = alert;
  const food = current?.foods.find(({ id }) => id === foodId);
  const state = food && outlooks.ofFood(food);
  const foods = current?.foods
    .filter((one) => !isFinished(one) && probesOf(one).some((probe) => probe.address === address))
    .flatMap(({ name }) => name ?? []);
  const ofProbe = devices.find(address)?.probes.find(({ index }) => index === probeIndex)?.celsius ?? null;
  // Of a food's two probes the colder counts, unless the alert is about one of them.
  const celsius = type.startsWith('probe_') ? ofProbe : (state?.celsius ?? ofProbe);
  const finish = state?.outlook?.finish;
  const wording = alertWording(alert, {
    foods,
    celsius,
    finishAt: finish && !finish.rough ? finish.at : undefined,
  });
  return alertWords(wording, home);
}

/** The data of the event `pitwatch_alert`, and the attributes of the event entity. Public API. */
export function alertEventData(alert: Alert, operations: Operations): Record<string, unknown> {
  const { unit } = operations.home;
  const inUnit = (celsius: number | null | undefined): number | null =>
    celsius == null ? null : Math.round(fromCelsius(celsius, unit) * 10) / 10;
  const limits = alert.target && limitsOf(alert.target);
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
    food_id: alert.foodId,
    pit_id: alert.pitId,
    step: alert.details.step?.action ?? null,
    temperature: inUnit(alert.celsius),
    target: inUnit(alert.details.high ?? limits?.high),
    low_limit: inUnit(alert.details.low ?? limits?.low),
    unit: `°${unit}`,
    percent: alert.percent,
    raised_at: new Date(alert.raisedAt).toISOString(),
  };
}
