import { expect } from 'vitest';
import { StandInSupervisor } from '../../home-assistant/support/supervisor.ts';
import { AddOn } from './add-on.ts';
import { Core } from './core.ts';
import { PROXY_FILES } from './listening.ts';
import { Mosquitto } from './mosquitto.ts';
import { Phone } from './phone.ts';
import { eventually } from './programs.ts';

const blueprint = (alias, file, input) => ({ id: alias, alias, use_blueprint: { path: `pitwatch/${file}`, input } });

const AUTOMATIONS = [
  blueprint('announce', 'announce-alerts.yaml', { speakers: ['media_player.kitchen'], voice: 'tts.voice' }),
  blueprint('silent', 'pitwatch-silent.yaml', { grace: { seconds: 3 } }),
];

/** The real Core and Mosquitto, a stand-in Supervisor, the add-on and two phones. */
export class Household {
  core = new Core();
  broker = new Mosquitto();
  supervisor = new StandInSupervisor();
  addOn = new AddOn(this.supervisor);
  iphone = new Phone();
  pixel = new Phone();

  /** The add-on starts first, so it has to wait for both the broker and Home Assistant. */
  async setUp() {
    const { core, broker, supervisor, addOn } = this;
    await supervisor.start();
    await addOn.start();
    await Promise.all([broker.start(), core.setUp({ automation: AUTOMATIONS, test_proxy: {} }, PROXY_FILES)]);
    Object.assign(supervisor, { broker, core });
    await core.addMqtt(broker);
    await this.iphone.register(core, 'iPhone', 'iOS');
    await this.pixel.register(core, 'Pixel', 'Android');
    await this.shows('switch.pitwatch_cook', 'on');
    await this.shows('sensor.smoker_connection', 'connected');
  }

  shows = (entity, state) => eventually(async () => expect(await this.core.state(entity), entity).toBe(state));

  /** Our entries in the entity registry. */
  async entities() {
    const all = await this.core.command({ type: 'config/entity_registry/list' });
    return all.filter(({ platform }) => platform === 'mqtt').sort((a, b) => a.entity_id.localeCompare(b.entity_id));
  }

  async remove() {
    await Promise.all([this.addOn.remove(), this.core.remove(), this.broker.remove()]);
    this.supervisor.stop();
    this.iphone.close();
    this.pixel.close();
  }
}
