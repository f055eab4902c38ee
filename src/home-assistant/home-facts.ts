import type { Home, HomeFacts, NotifyService } from '../operations/home.ts';
import type { Session } from './session.ts';

const PHONE_PREFIX = 'mobile_app_';
/** It needs an entity as its target, and takes no buttons. */
const NOT_A_RECIPIENT = 'send_message';

async function readHousehold(session: Session): Promise<HomeFacts['household']> {
  const config = await session.send<{ language?: string; time_zone?: string; unit_system?: { temperature?: string } }>({
    type: 'get_config',
  });
  return {
    unit: config.unit_system?.temperature === '°F' ? 'F' : 'C',
    language: config.language ?? 'en',
    timeZone: config.time_zone,
  };
}

export async function readNotifyServices(session: Session): Promise<NotifyService[]> {
  const { notify = {} } = await session.send<{ notify?: object }>({ type: 'get_services' });
  return Object.keys(notify)
    .filter((service) => service !== NOT_A_RECIPIENT)
    .sort()
    .map(notifyService);
}

function notifyService(service: string): NotifyService {
  const isPhone = service.startsWith(PHONE_PREFIX);
  const words = service.slice(isPhone ? PHONE_PREFIX.length : 0).replaceAll('_', ' ');
  const name = words.replace(/\b\w/g, (letter) => letter.toUpperCase()).replace(/\bIp(?=hone|ad)/g, 'iP');
  return { service, name, isPhone };
}

export const isPhone = (service: string): boolean => notifyService(service).isPhone;

/** Tells `home` the unit, the language and the notify services, now and whenever they change. */
export async function followHomeFacts(session: Session, home: Home): Promise<void> {
  const learnHousehold = async (): Promise<void> => home.learn({ household: await readHousehold(session) });
  const learnServices = async (): Promise<void> => home.learn({ notifyServices: await readNotifyServices(session) });
  // When a read fails, reconnect: a new session reads everything again.
  const startOver = (): void => session.close();
  const serviceChanged = ({ domain }: Record<string, unknown>): void => {
    if (domain === 'notify') learnServices().catch(startOver);
  };
  await Promise.all([
    session.onEvent('core_config_updated', () => learnHousehold().catch(startOver)),
    session.onEvent('service_registered', serviceChanged),
    session.onEvent('service_removed', serviceChanged),
    learnHousehold(),
    learnServices(),
  ]);
}
