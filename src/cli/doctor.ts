import { checkBridge } from '../bridge/check.ts';
import { SECOND, systemClock } from '../common/clock.ts';
import type { Health } from '../common/health.ts';
import { Logs } from '../common/log.ts';
import { sleep } from '../common/waiting.ts';
import { CATALOGUE } from '../devices/catalogue.ts';
import type { Family } from '../devices/family.ts';
import { findBroker } from '../home-assistant/broker.ts';
import { checkHomeAssistant } from '../home-assistant/check.ts';
import { homeAssistantRadios } from '../home-assistant/radios.ts';
import { chooseAdapter, NO_RADIO } from '../radio/adapter.ts';
import type { Advertisement, Radio } from '../radio/radio.ts';
import type { Settings } from '../settings/settings.ts';
import { checkDatabase } from '../store/check.ts';

const VERDICTS: Record<Health['state'], string> = { ok: 'ok', off: 'off', starting: 'PROBLEM', problem: 'PROBLEM' };

const familyOf = (advertisement: Advertisement): Family | undefined =>
  CATALOGUE.find((family) => !family.beacon && family.identify(advertisement));

async function checkBluetooth(settings: Settings): Promise<Health> {
  const radio = await chooseAdapter(settings, systemClock, new Logs(() => {}).main);
  return radio ? listen(radio, settings) : NO_RADIO;
}

async function checkOverheard(settings: Settings): Promise<Record<string, Health>> {
  const { bluetooth } = homeAssistantRadios({
    ...{ settings, clock: systemClock, logs: new Logs(() => {}), random: Math.random },
    isThermometer: (advertisement) => familyOf(advertisement) !== undefined,
  });
  return bluetooth ? { 'Its Bluetooth': await listen(bluetooth, settings) } : {};
}

/** Connects to nothing. */
async function listen(radio: Radio, settings: Settings): Promise<Health> {
  const heard = new Map<string, string>();
  radio.advertisements.listen((advertisement) => {
    const family = familyOf(advertisement);
    if (family) heard.set(advertisement.address, `${advertisement.name ?? family.vendor} (${advertisement.address})`);
  });
  radio.start();
  await sleep(systemClock, settings.scanTimeout * SECOND);
  const health = radio.health.current;
  await radio.stop();
  if (health.state !== 'ok') return health;
  if (heard.size > 0) return { ...health, message: `${health.message}. Heard ${[...heard.values()].join(', ')}` };
  return {
    ...health,
    message: `${health.message}. No thermometer was heard in ${settings.scanTimeout} s`,
    fix: "Switch one on, and close the vendor's app: a thermometer that is connected cannot be heard.",
  };
}

/** Exits with 1 if a part that is set up does not work. */
export async function doctor(settings: Settings): Promise<void> {
  for (const warning of settings.warnings) console.log(`Warning: ${warning}`);
  const [bluetooth, overheard, { mqtt, homeAssistant }] = await Promise.all([
    checkBluetooth(settings),
    checkOverheard(settings),
    checkHomeAssistant({ settings, clock: systemClock }),
  ]);
  const bridge =
    settings.bridge || settings.bridgeFile
      ? await checkBridge({ settings, clock: systemClock, findBroker: () => findBroker(settings, systemClock) })
      : null;
  for (const warning of bridge?.warnings ?? []) console.log(`Warning: ${warning}`);
  const parts = {
    Bluetooth: bluetooth,
    Broker: mqtt,
    'Home Assistant': homeAssistant,
    ...overheard,
    Database: checkDatabase(settings.dbPath),
    ...(bridge && { Bridge: bridge.health }),
  };
  for (const [name, { state, message, fix }] of Object.entries(parts)) {
    const head = `${name.padEnd(15)} ${VERDICTS[state].padEnd(8)} `;
    console.log(head + message + (fix ? `\n${' '.repeat(head.length)}${fix}` : ''));
  }
  const failed = Object.values(parts).some(({ state }) => VERDICTS[state] === 'PROBLEM');
  // noble keeps its socket open for as long as the process lives.
  process.stdout.write('', () => process.exit(failed ? 1 : 0));
}
