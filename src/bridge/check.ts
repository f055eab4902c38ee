import type { Health } from '../common/health.ts';
import { health } from '../common/health.ts';
import { healthOf } from '../common/retry.ts';
import { type Message, msg } from '../locales/message.ts';
import { connectToBroker } from '../mqtt/link.ts';
import { brokerOf } from './broker.ts';
import { loadConfig } from './config/source.ts';
import type { BridgeParts } from './parts.ts';

/** For `pitwatch doctor`: reads the config and tries its broker, without disturbing a bridge that runs. */
export async function checkBridge(
  parts: Pick<BridgeParts, 'settings' | 'clock' | 'findBroker'>,
): Promise<{ health: Health; warnings: readonly Message[] }> {
  let warnings: readonly Message[] = [];
  try {
    const loaded = await loadConfig(parts.settings);
    warnings = loaded.warnings;
    const broker = await brokerOf(loaded.config, parts, new AbortController().signal);
    await (await connectToBroker(broker, {}, parts.clock)).endAsync();
    return { health: health('ok', 'ok', msg('bridge.health.checked', { url: broker.url })), warnings };
  } catch (error) {
    return { health: healthOf(error), warnings };
  }
}
