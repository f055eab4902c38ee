import { SENDS_EVERY } from '../thermometer.ts';

/** The times of docs/reliability.md, in seconds. None is taken from the program. */
export const WITHIN = {
  /** From a thermometer that is back in range, or a restart, to its reading: its next packet, and 10 s. */
  reconnect: SENDS_EVERY + 10,
  /**
   * From the end of a hang: a pairing that hung, and then the longest back-off. A device that advertises and does not
   * answer is not tried without pause, since each try stops the scan for the others. Nobody sleeps on it: the back-off
   * grows that long only after `device_lost` has rung.
   */
  reconnectAfterHang: 95,
  backOff: 65,
  /** From a path that is back to the alerts that waited for it. A dead connection must first be found out. */
  mqtt: { restart: 26, silence: 46 },
  push: { restart: 11, silence: 51 },
  repeat: 301,
  /** Once the phone's daily allowance is being spared. */
  slowRepeat: 901,
  mqttState: 6,
  noticingAJump: 30,
};
