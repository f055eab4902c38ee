import { DBusError, Message, Variant } from '@jellybrick/dbus-next';

const ADAPTER_PATH = '/org/bluez/hci0';
export const DEVICE = 'org.bluez.Device1';
const ADAPTER = 'org.bluez.Adapter1';
const OBJECT_MANAGER = 'org.freedesktop.DBus.ObjectManager';
const SIGNATURES = { string: 's', boolean: 'b', number: 'n' };

export const devicePath = (address) => `${ADAPTER_PATH}/dev_${address.replaceAll(':', '_')}`;

function variants(properties) {
  const wrap = (value) =>
    value instanceof Variant ? value : new Variant(Array.isArray(value) ? 'as' : SIGNATURES[typeof value], value);
  return Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, wrap(value)]));
}

/** As much of bluetoothd as is needed to stage what the real one will not do on request. */
export class StandInBluez {
  /** Every method call received. */
  calls = [];
  /** By method name. One may throw a `DBusError`, or never settle. Any other method succeeds and does nothing. */
  methods = {
    GetManagedObjects: () => ['a{oa{sa{sv}}}', [Object.fromEntries(this.#objects)]],
    StartDiscovery: () => this.change(ADAPTER_PATH, ADAPTER, { Discovering: true }),
    StopDiscovery: () => this.change(ADAPTER_PATH, ADAPTER, { Discovering: false }),
  };
  #client;
  #objects = new Map();

  constructor(client) {
    this.#client = client;
    client.addMethodHandler((call) => {
      // The bus may be gone by the time of the answer.
      this.#answer(call).catch((error) => {
        if (!/stream is closed/.test(error.message)) throw error;
      });
      return true;
    });
  }

  async start() {
    await this.#client.requestName('org.bluez');
    return this;
  }

  /** The bus name of the client that made the latest call. */
  get caller() {
    return this.calls.at(-1).sender;
  }

  plug() {
    this.add(ADAPTER_PATH, ADAPTER, { Address: '00:1A:7D:DA:71:13', Powered: true, Discovering: false });
  }

  add(path, kind, properties) {
    this.#objects.set(path, { [kind]: variants(properties) });
    this.#signal('/', OBJECT_MANAGER, 'InterfacesAdded', 'oa{sa{sv}}', [path, this.#objects.get(path)]);
  }

  change(path, kind, properties) {
    Object.assign(this.#objects.get(path)[kind], variants(properties));
    this.#signal(path, 'org.freedesktop.DBus.Properties', 'PropertiesChanged', 'sa{sv}as', [
      kind,
      variants(properties),
      [],
    ]);
  }

  remove(path) {
    this.#signal('/', OBJECT_MANAGER, 'InterfacesRemoved', 'oas', [path, Object.keys(this.#objects.get(path))]);
    this.#objects.delete(path);
  }

  async call(fields) {
    return (await this.#client.call(new Message(fields))).body[0];
  }

  #signal(...fields) {
    this.#client.send(Message.newSignal(...fields));
  }

  async #answer(call) {
    this.calls.push(call);
    try {
      this.#client.send(Message.newMethodReturn(call, ...((await this.methods[call.member]?.(call)) ?? [])));
    } catch (error) {
      if (!(error instanceof DBusError)) throw error;
      this.#client.send(Message.newError(call, error.type, error.text));
    }
  }
}
