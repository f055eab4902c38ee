import type { Clock } from '../common/clock.ts';
import { type Health, health } from '../common/health.ts';
import { healthOf } from '../common/retry.ts';
import { msg } from '../locales/message.ts';
import { brokerIsUp, connectToBroker } from '../mqtt/link.ts';
import { NO_BROKER, NO_HOME_ASSISTANT } from '../operations/home.ts';
import type { Settings } from '../settings/settings.ts';
import { findBroker, wantsBroker } from './broker.ts';
import { readNotifyServices } from './home-facts.ts';
import { BUTTON_EVENT } from './push/notification.ts';
import { NO_PHONE } from './push/reach.ts';
import { endpointOf, Session } from './session.ts';

/** Tries each connection once. It publishes nothing, and does not disturb a Pitwatch that is running. */
export async function checkHomeAssistant({
  settings,
  clock,
}: {
  settings: Settings;
  clock: Clock;
}): Promise<{ mqtt: Health; homeAssistant: Health }> {
  const [mqtt, homeAssistant] = await Promise.all([
    checkBroker(settings, clock).catch(healthOf),
    checkCore(settings, clock).catch(healthOf),
  ]);
  return { mqtt, homeAssistant };
}

async function checkBroker(settings: Settings, clock: Clock): Promise<Health> {
  if (!wantsBroker(settings)) return NO_BROKER;
  const broker = await findBroker(settings, clock);
  await (await connectToBroker(broker, {}, clock)).endAsync(true);
  return brokerIsUp(broker);
}

async function checkCore(settings: Settings, clock: Clock): Promise<Health> {
  const endpoint = endpointOf(settings);
  if (!endpoint) return NO_HOME_ASSISTANT;
  const session = await Session.open(endpoint, clock);
  try {
    await session.onEvent(BUTTON_EVENT, () => {});
    const phones = (await readNotifyServices(session)).filter(({ isPhone }) => isPhone).map(({ name }) => name);
    if (phones.length === 0) return NO_PHONE;
    const { version } = session;
    return health('ok', 'ok', msg('homeAssistant.connectedWithPhones', { version, phones: phones.join(', ') }));
  } finally {
    session.close();
  }
}
