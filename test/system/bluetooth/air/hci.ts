// The framing and numbers of the Host Controller Interface (Bluetooth Core Specification, volume 4).
export const PACKET = { command: 0x01, data: 0x02, event: 0x04 };

export const EVENT = {
  disconnected: 0x05,
  encryptionChanged: 0x08,
  commandComplete: 0x0e,
  commandStatus: 0x0f,
  packetsCompleted: 0x13,
  keyRefreshed: 0x30,
  le: 0x3e,
};

export const LE_EVENT = { connected: 0x01, advertisingReport: 0x02, connectionUpdated: 0x03, remoteFeatures: 0x04 };
export const REPORT = { connectable: 0x00, scannable: 0x02, scanResponse: 0x04 };

export const STATUS = {
  ok: 0x00,
  unknownCommand: 0x01,
  unknownConnection: 0x02,
  keyMissing: 0x06,
  timeout: 0x08,
  disallowed: 0x0c,
  endedByPeer: 0x13,
  endedByUs: 0x16,
};

export const COMMAND = {
  disconnect: 0x0406,
  setEventMask: 0x0c01,
  reset: 0x0c03,
  readVersion: 0x1001,
  readCommands: 0x1002,
  readFeatures: 0x1003,
  readAddress: 0x1009,
  leSetEventMask: 0x2001,
  leReadBufferSize: 0x2002,
  leReadFeatures: 0x2003,
  leSetRandomAddress: 0x2005,
  leSetAdvertisingData: 0x2008,
  leSetScanResponse: 0x2009,
  leSetScanParameters: 0x200b,
  leSetScanEnable: 0x200c,
  leConnect: 0x200d,
  leCancelConnect: 0x200e,
  leUpdateConnection: 0x2013,
  leReadRemoteFeatures: 0x2016,
  leStartEncryption: 0x2019,
  leReadStates: 0x201c,
};

export const uint16 = (value) => Buffer.of(value & 0xff, value >> 8);

/** Joins buffers and single bytes. */
export const bytes = (...parts) => Buffer.concat(parts.map((part) => (Buffer.isBuffer(part) ? part : Buffer.of(part))));

export function event(code, ...parts) {
  const body = bytes(...parts);
  return bytes(PACKET.event, code, body.length, body);
}

/** Splits what the host sends on a serial line into commands and data packets. */
export function readPackets(line, { onCommand, onData }) {
  let unread = Buffer.alloc(0);
  line.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const isCommand = unread[0] === PACKET.command;
      const header = isCommand ? 4 : 5;
      if (unread.length < header) return;
      const end = header + (isCommand ? unread[3] : unread.readUInt16LE(3));
      if (unread.length < end) return;
      const packet = unread.subarray(0, end);
      unread = unread.subarray(end);
      if (isCommand) onCommand(packet.readUInt16LE(1), packet.subarray(header));
      else onData(packet.readUInt16LE(1) & 0x0fff, packet.subarray(header));
    }
  });
}
