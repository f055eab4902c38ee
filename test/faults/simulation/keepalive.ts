import { MqttClient } from 'mqtt';
import { every } from '../../../src/common/clock.ts';

/** The MQTT library keeps its connections alive by real timers. Until the result is called, new ones use `clock`. */
export function keepAliveBy(clock) {
  const { connect } = MqttClient.prototype;
  MqttClient.prototype.connect = function () {
    this.options.timerVariant = { set: (action, ms) => every(clock, ms, action), clear: (cancel) => cancel() };
    return connect.call(this);
  };
  return () => {
    MqttClient.prototype.connect = connect;
  };
}
