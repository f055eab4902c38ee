import { checkBridge } from '../bridge/check.ts';
import { SECOND, systemClock } from '../common/clock.ts';
import { type Health, health } from '../common/health.ts';
import { Logs } from '../common/log.ts';
import { sleep } from '../common/waiting.ts';
import { CATALOGUE } from '../devices/catalogue.ts';
import type { Family } from '../devices/family.ts';
import { findBroker } from '../home-assistant/broker.ts';
import { checkHomeAssistant } from '../home-assistant/check.ts';
import { homeAssistantRadios } from '../home-assistant/radios.ts';
import { msg } from '../locales/message.ts';
import { chooseAdapter, NO_RADIO } from '../radio/adapter.ts';
import type { Advertisement, Radio } from '../radio/radio.ts';
import type { Settings } from '../settings/settings.ts';
import { checkDatabase } from '../store/check.ts';
import { t } from './language.ts';

const PARTS = ['bluetooth', 'mqtt', 'homeAssistant', 'haBluetooth', 'database', 'bridge'] as const;
/** A part that is still starting when the check ends does not work. */
const VERDICTS = { ok: 'ok', off: 'off', starting: 'problem', problem: 'problem' } as const;

const familyOf = (advertisement: Advertisement): Family | undefined =>
  CATALOGUE.find((family) => !family.beacon && family.identify(advertisement));

async function checkBluetooth(settings: Settings): Promise<Health> {
  const radio = await chooseAdapter(settings, systemClock, new Logs(() => {}).main);
  return radio ? listen(radio, settings) : NO_RADIO;
}

async function checkHaBluetooth(settings: Settings): Promise<Health | undefined> {
  const { bluetooth } = homeAssistantRadios({
    ...{ settings, clock: systemClock, logs: new Logs(() => {}), random: Math.random },
    isThermometer: (advertisement) => familyOf(advertisement) !== undefined,
  });
  return bluetooth && listen(bluetooth, settings);
}

/** The radio's own health, with the thermometers that it heard. Connects to none of them. */
async function listen(radio: Radio, settings: Settings): Promise<Health> {
  const heard = new Map<string, string>();
  radio.advertisements.listen((advertisement) => {
    const family = familyOf(advertisement);
    if (family) heard.set(advertisement.address, `${advertisement.name ?? family.vendor} (${advertisement.address})`);
  });
  radio.start();
  await sleep(systemClock, settings.scanTimeout * SECOND);
  const own = radio.health.current;
  await radio.stop();
  if (own.state !== 'ok') return own;
  const values = {
    health: own.text,
    thermometers: [...heard.values()].join(', '),
    seconds: settings.scanTimeout,
  };
  if (heard.size > 0) return health('ok', own.code, msg('cli.doctor.heard', values));
  return health('ok', own.code, msg('cli.doctor.heardNothing.text', values), msg('cli.doctor.heardNothing.fix'));
}

/** Pads each text to the longest of them and one space more, since their length differs with the language. */
const column =
  (texts: string[]) =>
  (text: string): string =>
    text.padEnd(Math.max(...texts.map(({ length }) => length)) + 1);

function printTable(results: Record<(typeof PARTS)[number], Health | undefined>): void {
  const nameColumn = column(PARTS.map((part) => t(`cli.doctor.part.${part}`)));
  const verdictColumn = column(Object.values(VERDICTS).map((verdict) => t(`cli.doctor.verdict.${verdict}`)));
  for (const part of PARTS) {
    const result = results[part];
    if (!result) continue;
    const head = `${nameColumn(t(`cli.doctor.part.${part}`))} ${verdictColumn(t(`cli.doctor.verdict.${VERDICTS[result.state]}`))} `;
    console.log(head + t(result.text));
    if (result.fixText) console.log(' '.repeat(head.length) + t(result.fixText));
  }
}

/** Exits with 1 if a part that is set up does not work. */
export async function doctor(settings: Settings): Promise<void> {
  for (const text of settings.warnings) console.log(t('cli.doctor.warning', { text }));
  const [bluetooth, haBluetooth, { mqtt, homeAssistant }] = await Promise.all([
    checkBluetooth(settings),
    checkHaBluetooth(settings),
    checkHomeAssistant({ settings, clock: systemClock }),
  ]);
  const bridge =
    settings.bridge || settings.bridgeFile
      ? await checkBridge({ settings, clock: systemClock, findBroker: () => findBroker(settings, systemClock) })
      : null;
  for (const text of bridge?.warnings ?? []) console.log(t('cli.doctor.warning', { text }));
  const results = {
    bluetooth,
    mqtt,
    homeAssistant,
    haBluetooth,
    database: checkDatabase(settings.dbPath),
    bridge: bridge?.health,
  };
  printTable(results);
  const failed = Object.values(results).some((result) => result && VERDICTS[result.state] === 'problem');
  // noble keeps its socket open for as long as the process lives.
  process.stdout.write('', () => process.exit(failed ? 1 : 0));
}
