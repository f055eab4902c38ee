import type { Health } from '../common/health.ts';
import { health } from '../common/health.ts';
import { healthOf } from '../common/retry.ts';
import { english } from '../locales/catalogue.ts';
import { type Message, msg } from '../locales/message.ts';
import { connectToBroker } from '../mqtt/link.ts';
import { brokerOf } from './broker.ts';
import { loadConfig } from './config/source.ts';
import type { BridgeParts } from './parts.ts';

/** For `pitwatch doctor`: reads the config and tries its broker, without disturbing a bridge that runs. */
export async function checkBridge(
  parts: Pick<BridgeParts, 'settings' | 'clock' | 'findBroker'>,
): Promise<{ health: Health; warnings: readonly string[]; warningsText: readonly Message[] }> {
  let warningsText: readonly Message[] = [];
  const report = (health: Health) => ({ health, warnings: warningsText.map((text) => english(text)), warningsText });
  try {
    const loaded = await loadConfig(parts.settings);
    warningsText = loaded.warnings;
    const broker = await brokerOf(loaded.config, parts, new AbortController().signal);
    await (await connectToBroker(broker, {}, parts.clock)).endAsync();
    return report(health('ok', 'ok', msg('bridge.health.checked', { url: broker.url })));
  } catch (error) {
    return report(healthOf(error));
  }
}
