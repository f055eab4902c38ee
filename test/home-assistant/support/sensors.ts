/** Core's sensors and their registry, as `subscribe_entities` and `get_entries` show them. */
export class StandInSensors {
  /** Registry entries by entity id. */
  entries = {};
  #states = {};
  #subscribers = new Map();

  get subscribed() {
    return this.#subscribers.size > 0;
  }

  /** `attributes` replace the earlier ones. By default they stay, or are those of a °C sensor. */
  set(id, state, attributes = this.#states[id]?.a ?? { device_class: 'temperature', unit_of_measurement: '°C' }) {
    const before = this.#states[id];
    this.#states[id] = { s: String(state), a: attributes };
    if (!before) return this.send({ a: { [id]: this.#states[id] } });
    const added = Object.entries(attributes).filter(([name, value]) => before.a[name] !== value);
    const removed = Object.keys(before.a).filter((name) => !(name in attributes));
    const plus = {
      ...(before.s !== String(state) && { s: String(state) }),
      ...(added.length > 0 && { a: Object.fromEntries(added) }),
    };
    this.send({ c: { [id]: { '+': plus, ...(removed.length > 0 && { '-': { a: removed } }) } } });
  }

  remove(id) {
    delete this.#states[id];
    this.send({ r: [id] });
  }

  /** Whether the message was one for the sensors. */
  answer({ id, type, entity_ids }, socket) {
    const reply = (message) => socket.send(JSON.stringify({ id, ...message }));
    if (type === 'config/entity_registry/get_entries') {
      const result = Object.fromEntries(entity_ids.map((entity) => [entity, this.entries[entity] ?? null]));
      reply({ type: 'result', success: true, result });
    } else if (type === 'subscribe_entities') {
      this.#subscribers.set(socket, id);
      reply({ type: 'result', success: true, result: null });
      reply({ type: 'event', event: { a: this.#states } });
    } else return false;
    return true;
  }

  send(event) {
    for (const [socket, id] of this.#subscribers) socket.send(JSON.stringify({ id, type: 'event', event }));
  }
}
