import { MqttClient } from 'mqtt';
import { afterEach, expect, test, vi } from 'vitest';
import { LiveCook } from '../../src/cook/live-cook.ts';
import { EMPTY_MEMORY } from '../../src/cook/progress/memory.ts';
import { Connection } from '../../src/fleet/connection.ts';
import { LiveValues } from '../../src/fleet/live-values.ts';
import { DeliveredAlerts } from '../../src/home-assistant/delivered-alerts.ts';
import { GroupPublisher } from '../../src/home-assistant/entities/group-publisher.ts';
import { Session } from '../../src/home-assistant/session.ts';
import { Alerts } from '../../src/operations/alerts.ts';
import { Cooks } from '../../src/store/cooks.ts';
import { Store } from '../../src/store/store.ts';
import { judge } from './simulation/judge/judge.ts';
import { planOf } from './simulation/plan.ts';
import { runCook } from './simulation/world.ts';

/** Puts `bug` in the place of a method. It is given the true method, the arguments and the object. */
function plant({ prototype }, method, bug) {
  const original = prototype[method];
  vi.spyOn(prototype, method).mockImplementation(function (...args) {
    return bug(original.bind(this), args, this);
  });
}

afterEach(() => vi.restoreAllMocks());

const hasLongLoss = ({ devices }) => devices[0].linkLosses.some(({ from, to }) => to - from > 130);
const crashesAtAlert = ({ crashes, timerSeconds }) => crashes.some(({ at, atAlert }) => atAlert && at < timerSeconds);
const crashesLate = ({ crashes, calmFrom }) => crashes.some(({ at, atAlert }) => !atAlert && at > calmFrom - 60);
const isSilent = ({ restartsAt }) => restartsAt === null;
/** The countdown rings early, for a sleeper who answers. */
const answersEarly = ({ wakefulness, timerSeconds }) => wakefulness > 0.5 && timerSeconds < 150;

/** `needs` picks plans with the fault that brings the bug out, to save time. */
const BUGS = [
  {
    name: 'a lost thermometer raises no alarm',
    plant: () =>
      plant(LiveCook, 'expect', (expecting, [address, times]) => expecting(address, { ...times, graceFrom: Infinity })),
    needs: hasLongLoss,
    found: { kind: 'missed', text: /device_lost .* was due/ },
  },
  {
    name: 'MQTT is not told of an alert from before a crash',
    plant: () => plant(DeliveredAlerts, 'undelivered', () => []),
    needs: crashesAtAlert,
    found: { kind: 'missed', text: /did not arrive by MQTT/ },
  },
  {
    name: 'a push that failed counts as sent',
    plant: () =>
      plant(Session, 'send', (send, [message]) =>
        message.type === 'call_service' ? send(message).catch(() => null) : send(message),
      ),
    needs: ({ coreOutages, timerSeconds: at }) =>
      coreOutages.some(({ from, restartsAt }) => from < at && at < restartsAt),
    found: { kind: 'missed', text: /did not arrive by push/ },
  },
  {
    name: 'a broker that is silent is never given up',
    plant: () => plant(MqttClient, 'onKeepaliveTimeout', () => {}),
    needs: ({ brokerOutages, crashes }) => brokerOutages.length > 0 && brokerOutages.every(isSilent) && !crashes.length,
    found: { kind: 'missed', text: /the broker is back, and the program is not/ },
  },
  {
    name: 'a Home Assistant that is silent is never given up',
    plant: () =>
      plant(Session, 'send', (send, [message]) => (message.type === 'ping' ? Promise.resolve() : send(message))),
    needs: ({ coreOutages, crashes, timerSeconds }) =>
      coreOutages.length === 1 && isSilent(coreOutages[0]) && coreOutages[0].from < timerSeconds && !crashes.length,
    found: { kind: 'missed', text: /did not arrive by push/ },
  },
  {
    name: 'a thermometer that is back waits out the back-off',
    plant() {
      const stopping = new Set();
      plant(Connection, 'stop', (stop, _, connection) => stopping.add(connection) && stop());
      plant(Connection, 'wake', (wake, _, connection) => stopping.has(connection) && wake());
    },
    needs: (plan) => hasLongLoss(plan) && plan.devices[0].connects && !plan.devices[0].broadcasts,
    found: { kind: 'missed', text: /is back, and is not read/ },
  },
  {
    name: 'the level of propane is not judged',
    plant: () => plant(LiveCook, 'read', (read, [reading]) => read({ ...reading, propane: null })),
    needs: ({ devices: [{ truthAt }] }) => truthAt(200).propane === 25,
    found: { kind: 'missed', text: /propane_low .* was due/ },
  },
  {
    name: 'a snooze never ends',
    plant: () => plant(Alerts, 'snooze', (_snooze, [id], alerts) => alerts.acknowledge(id)),
    needs: answersEarly,
    found: { kind: 'missed', text: /did not ring after its snooze/ },
  },
  {
    name: 'an answer to one alarm quietens all',
    plant: () => plant(Alerts, 'acknowledge', (acknowledge) => acknowledge()),
    needs: (plan) => answersEarly(plan) && hasLongLoss(plan),
    found: { kind: 'missed', text: /is quiet, and nobody asked/ },
  },
  {
    name: 'an acknowledgement is taken for a short snooze',
    plant: () => plant(Alerts, 'acknowledge', (_acknowledge, [id], alerts) => alerts.snooze(id, 1)),
    needs: answersEarly,
    found: { kind: 'false', text: /rang although it was answered/ },
  },
  {
    name: 'an answered alarm is not cleared from the phone',
    plant: () =>
      plant(Session, 'send', async (send, [message, ...rest]) =>
        message.service_data?.message === 'clear_notification' ? null : send(message, ...rest),
      ),
    needs: answersEarly,
    found: { kind: 'false', text: /stays on the phone/ },
  },
  {
    name: 'a restart forgets which alerts have fired',
    plant: () => plant(Cooks, 'memoryOf', () => EMPTY_MEMORY),
    needs: (plan) => crashesLate(plan) && plan.devices[0].truthAt(200).food > plan.devices[0].target,
    found: { kind: 'false', text: /came twice/ },
  },
  {
    name: 'a countdown follows a jump of the clock',
    plant: () => plant(LiveCook, 'shiftWaits', () => {}),
    needs: ({ jumps, crashes, timerSeconds }) =>
      crashes.length === 0 && jumps.some(({ at, ms }) => ms > 60_000 && at < timerSeconds - 60),
    found: { kind: 'false', text: /timer_complete .* had no cause/ },
  },
  {
    name: 'a write is put off until the next one',
    plant() {
      const held = new Map();
      plant(Store, 'write', (write, [work], store) => {
        if (held.has(store)) write(held.get(store));
        held.set(store, work);
      });
    },
    needs: crashesLate,
    found: { kind: 'lost', text: /is not stored/ },
  },
  {
    name: 'values outlive their link',
    plant: () => plant(LiveValues, 'clear', () => {}),
    needs: (plan) => hasLongLoss(plan) && !plan.devices[0].broadcasts,
    found: { kind: 'stale', text: /the API shows/ },
  },
  {
    name: 'MQTT is not told that a value has gone',
    plant: () =>
      plant(GroupPublisher, 'show', (show, [outline, subject]) =>
        subject.device?.live === false ? Infinity : show(outline, subject),
      ),
    needs: hasLongLoss,
    found: { kind: 'stale', text: /MQTT shows/ },
  },
];

const PLANS = Array.from({ length: 1000 }, (_, seed) => planOf(seed)).filter(
  ({ kind, devices }) => kind === 'quick' && devices.length === 1,
);

test.each(BUGS)('the simulation finds that $name', async ({ plant, needs, found }) => {
  plant();
  const faults = [];
  const isIt = ({ kind, text }) => kind === found.kind && found.text.test(text);
  for (const plan of PLANS.filter(needs).slice(0, 5)) {
    if (!faults.some(isIt)) faults.push(...judge(plan, await runCook(plan)).faults);
  }
  expect(faults).toContainEqual(expect.objectContaining({ kind: found.kind, text: expect.stringMatching(found.text) }));
});
