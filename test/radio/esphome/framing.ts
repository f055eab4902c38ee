// A proxy's side of ESPHome's two framings. It shares no code with the client, so that neither can hide the other's faults.
import * as crypto from 'node:crypto';

const NOTHING = Buffer.alloc(0);
const PROTOCOL = 'Noise_NNpsk0_25519_ChaChaPoly_SHA256';
const PROLOGUE = 'NoiseAPIInit\0\0';

export function varint(value) {
  const rest = BigInt(value) >> 7n;
  const low = Number(BigInt(value) & 0x7fn);
  return rest ? [low | 0x80, ...varint(rest)] : [low];
}

const sha256 = (...parts) => parts.reduce((hash, part) => hash.update(part), crypto.createHash('sha256')).digest();

function derive(chain, input) {
  const bytes = Buffer.from(crypto.hkdfSync('sha256', input, chain, NOTHING, 96));
  return [0, 32, 64].map((at) => bytes.subarray(at, at + 32));
}

function cipherWith(key) {
  let count = 0n;
  const begin = (create, associated) => {
    const nonce = Buffer.alloc(12);
    nonce.writeBigUInt64LE(count++, 4);
    return create('chacha20-poly1305', key, nonce, { authTagLength: 16 }).setAAD(associated);
  };
  return {
    seal(plain, associated = NOTHING) {
      const cipher = begin(crypto.createCipheriv, associated);
      return Buffer.concat([cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    },
    open(sealed, associated = NOTHING) {
      const cipher = begin(crypto.createDecipheriv, associated).setAuthTag(sealed.subarray(-16));
      return Buffer.concat([cipher.update(sealed.subarray(0, -16)), cipher.final()]);
    },
  };
}

/** Answers the client's half of the Noise handshake. Throws if that was made with another key. */
function respond(presharedKey, request) {
  let chain = sha256(PROTOCOL);
  let hash = sha256(chain, PROLOGUE);
  let key;
  const mixKey = (input) => {
    [chain, key] = derive(chain, input);
  };
  const mixEphemeral = (publicKey) => {
    hash = sha256(hash, publicKey);
    mixKey(publicKey);
  };
  const mixed = derive(chain, presharedKey);
  [chain, hash] = [mixed[0], sha256(hash, mixed[1])];
  const [theirs, proof] = [request.subarray(0, 32), request.subarray(32)];
  mixEphemeral(theirs);
  cipherWith(key).open(proof, hash);
  hash = sha256(hash, proof);

  const ecdh = crypto.generateKeyPairSync('x25519', { publicKeyEncoding: { type: 'spki', format: 'der' } });
  const ours = ecdh.publicKey.subarray(-32);
  mixEphemeral(ours);
  const jwk = { kty: 'OKP', crv: 'X25519', x: theirs.toString('base64url') };
  const publicKey = crypto.createPublicKey({ key: jwk, format: 'jwk' });
  mixKey(crypto.diffieHellman({ privateKey: ecdh.privateKey, publicKey }));
  const [inbound, outbound] = derive(chain, NOTHING).map(cipherWith);
  return { reply: Buffer.concat([ours, cipherWith(key).seal(NOTHING, hash)]), inbound, outbound };
}

/** Calls `take` with the unread bytes until it gives 0, the number of them that it used. */
function feed(socket, take) {
  let unread = NOTHING;
  socket.on('data', (data) => {
    unread = Buffer.concat([unread, data]);
    for (let used = 1; used > 0 && unread.length >= 3 && socket.writable; unread = unread.subarray(used))
      used = take(unread);
  });
}

/** Each framing hands `receive(id, bytes)` the messages, and gives the function that sends one. */
export function noiseFraming(socket, receive, key, name) {
  const word = (value) => Buffer.of(value >> 8, value & 0xff);
  const write = (...parts) => {
    const frame = Buffer.concat(parts.map((part) => Buffer.from(part)));
    socket.write(Buffer.concat([Buffer.of(1), word(frame.length), frame]));
  };
  const reject = (why) => {
    write([1], why);
    socket.end();
    return 0;
  };
  let greeted = false;
  let keys = null;
  feed(socket, (unread) => {
    if (unread[0] !== 1) return reject('Bad indicator byte');
    const end = 3 + unread.readUInt16BE(1);
    if (unread.length < end) return 0;
    const frame = unread.subarray(3, end);
    if (keys) {
      const message = keys.inbound.open(frame);
      receive(message.readUInt16BE(0), message.subarray(4));
    } else if (greeted) {
      try {
        keys = respond(Buffer.from(key, 'base64'), frame.subarray(1));
      } catch {
        return reject('Handshake MAC failure');
      }
      write([0], keys.reply);
    } else {
      write([1], `${name}\0`);
    }
    greeted = true;
    return end;
  });
  return (id, bytes) => write(keys.outbound.seal(Buffer.concat([word(id), word(bytes.length), bytes])));
}

export function plainFraming(socket, receive) {
  feed(socket, (unread) => {
    if (unread[0] !== 0) {
      socket.end('\0Bad indicator byte');
      return 0;
    }
    let at = 1;
    const next = () => (unread[at] >= 0x80 ? unread[at++] - 0x80 + 0x80 * next() : unread[at++]);
    const [length, id] = [next(), next()];
    if (!(id >= 0 && at + length <= unread.length)) return 0;
    receive(id, unread.subarray(at, at + length));
    return at + length;
  });
  return (id, bytes) => socket.write(Buffer.from([0, ...varint(bytes.length), ...varint(id), ...bytes]));
}
