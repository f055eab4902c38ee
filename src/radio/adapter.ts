import type { Clock } from '../common/clock.ts';
import { health } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { msg } from '../locales/message.ts';
import type { Settings } from '../settings/settings.ts';
import type { Radio } from './radio.ts';

export const NO_RADIO = health('off', 'not_configured', msg('radio.health.turnedOff'), msg('radio.fix.turnOn'));

/** The back end for the machine's own Bluetooth. Only the chosen one is loaded. */
export async function chooseAdapter(settings: Settings, clock: Clock, log: Log): Promise<Radio | null> {
  const { radio, demo, supervisorToken } = settings;
  if (demo || radio === 'none') return null;
  const options = { clock, log, adapter: settings.adapter ?? undefined };
  if (radio !== 'noble') {
    const { BluezRadio, bluezAnswers } = await import('./bluez/bluez-radio.ts');
    // noble would stop Home Assistant's own scan on the same adapter, so the add-on never falls back to it.
    if (radio === 'bluez' || supervisorToken !== null || (await bluezAnswers(clock))) return new BluezRadio(options);
  }
  const { NobleRadio } = await import('./noble/noble-radio.ts');
  return new NobleRadio(options);
}
