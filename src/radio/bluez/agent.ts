import { Message } from '@jellybrick/dbus-next';
import { Channel } from '../../common/channel.ts';
import { unlessAborted } from '../../common/waiting.ts';
import { SerialQueue } from '../serial-queue.ts';
import { type BluezDaemon, DEVICE } from './daemon.ts';
import { ignoring } from './errors.ts';

const AGENT_PATH = '/pitwatch/agent';
const MANAGER = ['/org/bluez', 'org.bluez.AgentManager1'] as const;

type Capability = 'NoInputNoOutput' | 'KeyboardOnly';

/** Answers BlueZ's questions during pairing. Without an agent, pairing waits for a person who is not there. */
export class PairingAgent {
  readonly pairingsEnded = new Channel();
  readonly #daemon: BluezDaemon;
  readonly #isOurs: (devicePath: string) => boolean;
  readonly #queue = new SerialQueue();
  readonly #passkeys = new Map<string, number>();
  #capability: Capability | null = null;

  constructor(daemon: BluezDaemon, isOurs: (devicePath: string) => boolean) {
    this.#daemon = daemon;
    this.#isOurs = isOurs;
    daemon.bus.serve((call) => (call.path === AGENT_PATH && daemon.sent(call) ? this.#answer(call) : null));
  }

  /** BlueZ allows one agent a connection, so a change of capability means registering anew. */
  async register(capability: Capability = 'NoInputNoOutput'): Promise<void> {
    if (capability === this.#capability) return;
    if (this.#capability) await this.#daemon.call(...MANAGER, 'UnregisterAgent', 'o', AGENT_PATH);
    this.#capability = null;
    await this.#daemon.call(...MANAGER, 'RegisterAgent', 'os', AGENT_PATH, capability);
    this.#capability = capability;
  }

  pair(devicePath: string, passkey: number | undefined, linkClosed: AbortSignal): Promise<void> {
    return this.#queue.run(async () => {
      linkClosed.throwIfAborted();
      try {
        if (passkey !== undefined) this.#passkeys.set(devicePath, passkey);
        await this.register(passkey === undefined ? 'NoInputNoOutput' : 'KeyboardOnly');
        await unlessAborted(this.#daemon.call(devicePath, DEVICE, 'Pair'), linkClosed).catch(ignoring('AlreadyExists'));
      } finally {
        this.#passkeys.delete(devicePath);
        this.pairingsEnded.emit();
        await this.register();
      }
    });
  }

  #answer(call: Message): Message {
    const devicePath = String(call.body[0]);
    const passkey = this.#passkeys.get(devicePath);
    if (call.member === 'RequestPasskey' && passkey !== undefined) return Message.newMethodReturn(call, 'u', [passkey]);
    // On a host with no other agent BlueZ asks ours about every device, so we consent only for our own.
    const consent = ['RequestAuthorization', 'RequestConfirmation'].includes(call.member) && this.#isOurs(devicePath);
    if (consent || call.member === 'Cancel' || call.member === 'Release') return Message.newMethodReturn(call);
    return Message.newError(call, 'org.bluez.Error.Rejected', 'Rejected');
  }
}
