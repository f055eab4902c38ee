import { connect } from 'node:net';
import { Channel } from '../../../../src/common/channel.ts';
import { HealthState } from '../../../../src/common/health.ts';
import { RadioError } from '../../../../src/radio/radio.ts';
import { exchange } from './messages.ts';

const revive = ({ code, message }) => (typeof code === 'string' ? new RadioError(code, message) : new Error(message));

/** A `Radio` that passes every call to a real one inside the virtual machine, and adds no behaviour of its own. */
export class RemoteRadio {
  canConnect = true;
  health = new HealthState({ state: 'starting', code: 'starting', message: 'Not started' });
  advertisements = new Channel();
  #adapter;
  #send;
  #lastId = 0;
  #calls = new Map();
  #endings = new Map();
  #listeners = new Map();

  constructor(port, name, adapter) {
    this.name = name;
    this.#adapter = adapter;
    const socket = connect(port, '127.0.0.1').setNoDelay().unref();
    this.#send = exchange(socket, socket, (message) => this.#receive(message));
    socket.on('error', () => {});
    this.gone = new Promise((resolve) => socket.on('close', resolve));
  }

  start() {
    void this.#call('start', this.name, this.#adapter);
  }

  async connect(address, signal) {
    signal.throwIfAborted();
    const id = ++this.#lastId;
    const ending = new AbortController();
    this.#endings.set(id, ending);
    signal.addEventListener('abort', () => this.#call('abort', id));
    const characteristics = await this.#call('connect', id, address);
    const index = (characteristic) => characteristics.indexOf(characteristic);
    return {
      characteristics,
      closed: ending.signal,
      bond: (passkey) => this.#call('bond', id, passkey),
      read: (characteristic) => this.#call('read', id, index(characteristic)),
      write: (characteristic, value) => this.#call('write', id, index(characteristic), value),
      subscribe: (characteristic, listener) => {
        this.#listeners.set(++this.#lastId, listener);
        return this.#call('subscribe', id, index(characteristic), this.#lastId);
      },
      disconnect: () => this.#call('disconnect', id),
    };
  }

  forgetBond(address) {
    return this.#call('forgetBond', address);
  }

  /** Also settles if the process has been killed. */
  stop() {
    return Promise.race([this.#call('stop'), this.gone]);
  }

  bluezAnswers() {
    return this.#call('bluezAnswers');
  }

  #call(method, ...args) {
    const id = ++this.#lastId;
    this.#send({ id, method, args });
    return new Promise((resolve, reject) => this.#calls.set(id, { resolve, reject }));
  }

  #receive({ kind, id, result, error, health, advertisement, link, listener, value }) {
    if (kind === 'health') this.health.set(health);
    else if (kind === 'advertisement') this.advertisements.emit(advertisement);
    else if (kind === 'closed') this.#endings.get(link).abort(revive(error));
    else if (kind === 'value') this.#listeners.get(listener)(value);
    else if (error) this.#calls.get(id).reject(revive(error));
    else this.#calls.get(id).resolve(result);
  }
}
