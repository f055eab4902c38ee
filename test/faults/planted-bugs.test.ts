import { MqttClient } from 'mqtt';
import { afterEach, expect, test, vi } from 'vitest';
import { AlertBook } from '../../src/cook/alerts/alert-book.ts';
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

/** Lets `bug` change, or with `null` drop, each subject that the rules are about to judge. */
const plantInJudging = (bug) =>
  plant(AlertBook, 'judge', (judging, [subject, ...rest], book) => {
    const changed = bug(subject, book.all());
    if (changed) judging(changed, ...rest);
  });

const hasLongLoss = ({ devices, length }) =>
  devices[0].linkLosses.some(({ from, to }) => to - from > 220 && to < length);
const crashesAtAlert = ({ crashes, length }) => crashes.some(({ at, atAlert }) => atAlert && at < length - 60);
const crashesWhileCooking = ({ crashes, length }) => crashes.some(({ at, atAlert }) => !atAlert && at < length);
const isSilent = ({ restartsAt }) => restartsAt === null;
const ringsEarly = ({ timerSeconds, length }) => timerSeconds !== null && timerSeconds < length / 2;
const answersEarly = (plan) => plan.habits.temper === 'drowsy' && ringsEarly(plan);
const fails = (state, { fire, length }) => fire.failures.some((one) => one.state === state && one.at < length / 2);

/** `needs` picks plans with the fault that brings the bug out, to save time. `dashboards` adds a broker and a panel. */
const BUGS = [
  {
    name: 'a lost thermometer raises no alarm',
    plant: () =>
      plant(LiveCook, 'expect', (expecting, [address, times]) =>
        expecting(address, { ...times, missedFrom: Infinity }),
      ),
    needs: hasLongLoss,
    found: /^missed link lost/,
  },
  {
    name: 'MQTT is not told of an alert from before a crash',
    plant: () => plant(DeliveredAlerts, 'undelivered', () => []),
    needs: crashesAtAlert,
    dashboards: true,
    found: /did not arrive by MQTT/,
  },
  {
    name: 'a push that failed counts as sent',
    plant: () =>
      plant(Session, 'send', (send, [message]) =>
        message.type === 'call_service' ? send(message).catch(() => null) : send(message),
      ),
    needs: ({ coreOutages, timerSeconds: at }) =>
      coreOutages.some(({ from, restartsAt }) => from < at && at < restartsAt),
    dashboards: true,
    found: /did not arrive by push/,
  },
  {
    name: 'a broker that is silent is never given up',
    plant: () => plant(MqttClient, 'onKeepaliveTimeout', () => {}),
    needs: ({ brokerOutages, crashes }) => brokerOutages.length > 0 && brokerOutages.every(isSilent) && !crashes.length,
    dashboards: true,
    found: /the broker is back, and the program is not/,
  },
  {
    name: 'a Home Assistant that is silent is never given up',
    plant: () =>
      plant(Session, 'send', (send, [message]) => (message.type === 'ping' ? Promise.resolve() : send(message))),
    needs: ({ coreOutages, crashes, length }) =>
      coreOutages.length === 1 && isSilent(coreOutages[0]) && coreOutages[0].from < length && !crashes.length,
    dashboards: true,
    found: /did not arrive by push/,
  },
  {
    name: 'a thermometer that is back waits out the back-off',
    plant() {
      const stopping = new Set();
      plant(Connection, 'stop', (stop, _, connection) => stopping.add(connection) && stop());
      plant(Connection, 'wake', (wake, _, connection) => stopping.has(connection) && wake());
    },
    needs: (plan) => hasLongLoss(plan) && plan.devices[0].connects && !plan.devices[0].broadcasts,
    dashboards: true,
    found: /is back, and is not read/,
  },
  {
    name: 'the level of propane is not judged',
    plant: () => plant(LiveCook, 'read', (read, [reading]) => read({ ...reading, propane: null })),
    needs: ({ devices: [{ propaneAt }], length }) => propaneAt(length - 300) === 25,
    found: /low propane was not pushed/,
  },
  {
    name: 'a snooze never ends',
    plant: () => plant(Alerts, 'snooze', (_snooze, [id], alerts) => alerts.acknowledge(id)),
    needs: answersEarly,
    dashboards: true,
    found: /did not ring after its snooze/,
  },
  {
    name: 'an answer to one alarm quietens all',
    plant: () => plant(Alerts, 'acknowledge', (acknowledge) => acknowledge()),
    needs: (plan) => plan.habits.temper !== 'attentive' && plan.devices[0].flatAt < plan.length,
    dashboards: true,
    found: /is quiet, and nobody asked/,
  },
  {
    name: 'an acknowledgement is taken for a short snooze',
    plant: () => plant(Alerts, 'acknowledge', (_acknowledge, [id], alerts) => alerts.snooze(id, 1)),
    needs: answersEarly,
    found: /^needless .*timer_complete/,
  },
  {
    name: 'an answered alarm is not cleared from the phone',
    plant: () =>
      plant(Session, 'send', async (send, [message, ...rest]) =>
        message.service_data?.message === 'clear_notification' ? null : send(message, ...rest),
      ),
    needs: answersEarly,
    dashboards: true,
    found: /stays on the phone/,
  },
  {
    name: 'a restart forgets which alerts have fired',
    plant() {
      plant(Cooks, 'memoryOf', () => EMPTY_MEMORY);
      const seen = new WeakSet();
      // What has fired is also kept as open alerts, which a new book is given at the start.
      plant(AlertBook, 'judge', (judging, args, book) => {
        if (!seen.has(book)) book.resolve(book.all(), args[1]);
        seen.add(book);
        judging(...args);
      });
    },
    needs: ({ crashes, habits, devices: [{ mishaps }] }) =>
      habits.temper === 'drowsy' &&
      mishaps.some(
        ({ what, at }) => what === 'unplugged' && crashes.some((one) => one.at > at + 150 && one.downFor < 60),
      ),
    found: /^needless/,
  },
  {
    name: 'a countdown follows a jump of the clock',
    plant: () => plant(LiveCook, 'followClock', () => {}),
    needs: ({ jumps, crashes, timerSeconds }) =>
      crashes.length === 0 && jumps.some(({ at, ms }) => ms > 600_000 && at < timerSeconds - 200),
    found: /^needless .*timer_complete/,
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
    needs: crashesWhileCooking,
    found: /is not stored/,
  },
  {
    name: 'values outlive their link',
    plant: () => plant(LiveValues, 'clear', () => {}),
    needs: (plan) => hasLongLoss(plan) && !plan.devices[0].broadcasts,
    dashboards: true,
    found: /the API shows/,
  },
  {
    name: 'MQTT is not told that a value has gone',
    plant: () =>
      plant(GroupPublisher, 'show', (show, [outline, subject]) =>
        subject.device?.live === false ? Infinity : show(outline, subject),
      ),
    needs: hasLongLoss,
    dashboards: true,
    found: /MQTT shows/,
  },
  // One for each of the seven rules that hold for every alert.
  {
    name: 'a lost link ends the alarms of its food',
    plant: () =>
      plant(LiveCook, 'expect', (expecting, args, live) => {
        expecting(...args);
        const ofFood = live.alerts.all().filter(({ foodId }) => foodId !== null);
        live.alerts.resolve(ofFood, args[1].silentSince);
      }),
    needs: ({ habits, devices: [{ mishaps, linkLosses }] }) =>
      habits.temper === 'drowsy' &&
      mishaps.some(
        ({ what, at }) => what === 'unplugged' && linkLosses.some(({ from, to }) => from > at + 150 && to < at + 600),
      ),
    found: /^needless .* told again/,
  },
  {
    name: 'an acknowledgement covers a fire however bad it gets',
    plant: () =>
      plantInJudging((subject, open) => (open.some((one) => one.pitId && one.acknowledgedAt) ? null : subject)),
    needs: (plan) => plan.habits.temper === 'drowsy' && plan.habits.range && fails('running away', plan),
    // A quick cook is over before its fire is much worse.
    kind: 'roast',
    found: /^missed fire running away/,
  },
  {
    name: 'advice to take the food off mutes its alarms',
    plant: () => plantInJudging((subject, open) => (open.some(({ type }) => type === 'pull_now') ? null : subject)),
    needs: ({ fire, devices }) => fire.failures.length === 0 && devices[0].mishaps.length === 0,
    found: /^missed done/,
  },
  {
    name: 'an answered alarm ends, and begins again for the same cause',
    plant: () =>
      plant(AlertBook, 'acknowledge', (acknowledge, [alerts, now], book) => {
        const answered = acknowledge(alerts, now);
        book.resolve(answered, now);
        return answered;
      }),
    needs: (plan) => plan.habits.temper === 'attentive' && hasLongLoss(plan),
    found: /^needless link lost told again/,
  },
  {
    name: 'food that cools rings only beside a pit probe',
    plant: () => plantInJudging((subject) => (subject.kind === 'food' && subject.celsius < 50 ? null : subject)),
    needs: (plan) => plan.habits.pit === 'no probe' && fails('dying', plan) && plan.fire.failures[0].seconds < 700,
    kind: 'roast',
    found: /^missed fire dying/,
  },
  {
    name: 'a cook with no food left is watched as before',
    plant: () =>
      plantInJudging(({ scene, ...subject }) => ({
        ...subject,
        isIdle: false,
        scene: { ...scene, cook: scene.cook && { ...scene.cook, keepWatching: true } },
      })),
    needs: ({ habits }) => habits.range && habits.probeAfter === 'hand' && habits.lingers > 900,
    found: /^needless no trouble, (switched off|all food off)/,
  },
  {
    name: 'every warning wakes the sleeper',
    plant: () =>
      plant(AlertBook, 'takeNews', (takeNews, _, book) => {
        const warnings = book.all().filter(({ severity }) => severity === 'warning');
        book.change(warnings, { severity: 'urgent' });
        return takeNews();
      }),
    needs: ({ devices, length }) => devices[0].flatAt < length / 2,
    found: /^needless no trouble/,
  },
];

/** The shortest first. */
const PLANS = Array.from({ length: 6000 }, (_, place) => planOf(place + 1))
  .filter(({ devices }) => devices.length === 1)
  .sort((a, b) => a.length - b.length);

async function findingsOf(plan) {
  const { missed, needless, faults } = judge(plan, await runCook(plan));
  return [
    ...missed.map(({ kind }) => `missed ${kind}`),
    ...needless.map(({ cause }) => `needless ${cause}`),
    ...faults.map(({ text }) => text),
  ];
}

/** The first plan that shows the bug, and does not without it: what the program does wrong anyway proves nothing. */
async function witnessOf({ plant, needs, found, kind = 'quick', dashboards = false }) {
  const fits = (plan) => plan.kind === kind && plan.hasDashboards === dashboards && needs(plan);
  const isFound = async (plan) => (await findingsOf(plan)).some((text) => found.test(text));
  for (const plan of PLANS.filter(fits).slice(0, 8)) {
    plant();
    const isFoundWithBug = await isFound(plan);
    vi.restoreAllMocks();
    if (isFoundWithBug && !(await isFound(plan))) return plan;
  }
  return null;
}

test.each(BUGS)('the simulation finds that $name', { timeout: 300_000 }, async (bug) => {
  expect(await witnessOf(bug)).not.toBeNull();
});
