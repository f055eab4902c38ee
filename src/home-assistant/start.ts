import type { Cancel, Clock } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import type { Health, HealthState } from '../common/health.ts';
import type { Log, Logs } from '../common/log.ts';
import { type Message, msg } from '../locales/message.ts';
import { MqttLink } from '../mqtt/link.ts';
import type { Operations } from '../operations/operations.ts';
import type { Settings } from '../settings/settings.ts';
import { AddOn } from './add-on.ts';
import { findBroker, wantsBroker } from './broker.ts';
import { HomeAssistantConnection } from './connection.ts';
import { feedAlertEntity } from './entities/alert-entity.ts';
import { Entities } from './entities/entities.ts';
import { Topics } from './entities/topics.ts';
import { fireAlertEvents } from './event-bus.ts';
import { followHomeFacts } from './home-facts.ts';
import { Notifier } from './push/notifier.ts';
import { reachProblem } from './push/reach.ts';
import { type Endpoint, endpointOf } from './session.ts';
import { Supervisor } from './supervisor.ts';

export interface HomeAssistantParts {
  readonly settings: Settings;
  readonly operations: Operations;
  readonly clock: Clock;
  readonly logs: Logs;
}

type PanelPath = () => string | null;

/** Starts whichever of entities, push and the Supervisor's part is set up. Waits for none of them. */
export function startHomeAssistant(parts: HomeAssistantParts): { stop(): Promise<void> } {
  const { settings, operations, clock, logs } = parts;
  const { home } = operations;
  const supervisor = Supervisor.of(settings, clock);
  const addOn = supervisor && new AddOn(supervisor, home, clock, logs.of('ha'));
  const panelPath = (): string | null => addOn?.panelPath ?? null;
  const endpoint = endpointOf(settings);
  const push = endpoint && startPush(parts, endpoint, panelPath);
  const entities = wantsBroker(settings) ? startEntities(parts, panelPath) : null;

  const refuse = (why: Message): Promise<never> => Promise.reject(new Refusal('unavailable', why));
  home.commands = {
    sendTestAlarm: () => push?.notifier.sendTestAlarm() ?? refuse(home.homeAssistant.current.text),
    enableWatchdog: () => addOn?.turnOnWatchdog() ?? refuse(msg('homeAssistant.watchdog.onlyAddOn')),
  };
  return {
    async stop() {
      addOn?.stop();
      push?.stop();
      await entities?.stop();
    },
  };
}

function startEntities(
  { settings, operations, clock, logs }: HomeAssistantParts,
  panelPath: PanelPath,
): { stop(): Promise<void> } {
  const log = logs.of('mqtt');
  const topics = new Topics(settings);
  const link = new MqttLink({
    clock,
    log,
    findBroker: (signal) => findBroker(settings, clock, signal),
    clientId: `${topics.node}-entities`,
    will: { topic: topics.status, payload: 'offline' },
    subscriptions: [topics.command('+', '+'), topics.homeAssistantStatus, topics.discovery('+')],
  });
  const entities = new Entities({ operations, link, topics, clock, log, panelPath, removesOrphans: !settings.demo });
  const stopAlerts = feedAlertEntity(operations, link, topics, clock);
  const report = reporter(operations.home.mqtt, log);
  report(link.health.current);
  link.health.changes.listen(report);
  link.start();
  return {
    stop() {
      stopAlerts();
      entities.stop();
      return link.stop();
    },
  };
}

function startPush(
  { operations, clock, logs }: HomeAssistantParts,
  endpoint: Endpoint,
  panelPath: PanelPath,
): { notifier: Notifier; stop: Cancel } {
  const log = logs.of('ha');
  const connection: HomeAssistantConnection = new HomeAssistantConnection({
    endpoint,
    clock,
    log,
    async prepare(session) {
      await Promise.all([followHomeFacts(session, operations.home), notifier.listenForButtons(session)]);
    },
  });
  const notifier = new Notifier({ operations, connection, clock, log, panelPath });
  const report = reporter(operations.home.homeAssistant, log);
  const reportHealth = (): void => {
    const { current } = connection.health;
    report((current.state === 'ok' && reachProblem(operations, notifier.failures)) || current);
  };
  const subscriptions = [
    ...[connection.health.changes, notifier.changes, operations.events.changes].map((source) =>
      source.listen(reportHealth),
    ),
    fireAlertEvents(operations, connection, clock, log),
  ];
  reportHealth();
  connection.start();
  return {
    notifier,
    stop() {
      for (const cancel of subscriptions) cancel();
      notifier.stop();
      connection.stop();
    },
  };
}

/** Tells the rest of the program, and the log, when a part's health changes. */
const reporter =
  (state: HealthState, log: Log) =>
  (health: Health): void => {
    const hasChanged = health.message !== state.current.message;
    if (hasChanged && health.state === 'ok') log.info(health.message);
    if (hasChanged && health.state === 'problem') log.warn(`${health.message}. ${health.fix ?? ''}`);
    state.set(health);
  };
