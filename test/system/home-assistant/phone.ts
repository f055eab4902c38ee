import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { listen } from '../../home-assistant/support/ports.ts';

/** A companion app, registered with the real Core. Its push relay is a listener on loopback. */
export class Phone {
  pushes = [];
  #core;
  #webhook;
  #relay = createServer(async (request, response) => {
    this.pushes.push(await json(request));
    response.writeHead(201, { 'content-type': 'application/json' }).end('{}');
  });

  async register(core, name, system) {
    const port = await listen(this.#relay);
    const { webhook_id } = await core.rest('/api/mobile_app/registrations', {
      ...{ app_id: 'test.companion', app_name: 'Companion', app_version: '1', supports_encryption: false },
      ...{ device_id: name, device_name: name, model: 'Phone', os_name: system, os_version: '1' },
      manufacturer: system === 'iOS' ? 'Apple' : 'Google',
      app_data: { push_token: name, push_url: `http://127.0.0.1:${port}/push` },
    });
    this.#core = core;
    this.#webhook = `/api/webhook/${webhook_id}`;
  }

  /** Presses a button of a notification, as the app reports it. */
  press(push, title) {
    const { action } = push.data.actions.find((button) => button.title.startsWith(title));
    const data = { event_type: 'mobile_app_notification_action', event_data: { action } };
    return this.#core.rest(this.#webhook, { type: 'fire_event', data });
  }

  close() {
    this.#relay.close().closeAllConnections();
  }
}
