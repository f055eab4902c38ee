import { deserialize, serialize } from 'node:v8';

/** Carries objects, with their buffers and maps, over a pair of streams. Gives the function that sends one. */
export function exchange(input, output, receive) {
  let unread = Buffer.alloc(0);
  input.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= 4 && unread.length >= 4 + unread.readUInt32LE()) {
      const message = unread.subarray(4, 4 + unread.readUInt32LE());
      unread = unread.subarray(4 + message.length);
      receive(deserialize(message));
    }
  });
  return (message) => {
    const body = serialize(message);
    const packet = Buffer.concat([Buffer.alloc(4), body]);
    packet.writeUInt32LE(body.length);
    output.write(packet);
  };
}
