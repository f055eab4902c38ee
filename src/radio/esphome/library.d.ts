// The library has types for its `Connection` alone.

declare module '@2colors/esphome-native-api/lib/utils/messages.js' {
  export interface Message {
    toObject(): object;
  }
  const messages: {
    pb: Record<string, new (fields: unknown[]) => Message>;
    id_to_type: Record<number, string>;
  };
  export default messages;
}

declare module '@2colors/esphome-native-api/lib/utils/plaintextFrameHelper.js' {
  export default class FrameHelper {
    constructor(host: string, port: number);
    readonly socket: import('node:net').Socket;
    buildMessage(id: number, bytes: Uint8Array): object | undefined;
    connect(): void;
    destroy(): void;
    sendMessage(message: object): void;
    on(event: 'connect' | 'close', listener: () => void): void;
    on(event: 'error', listener: (error: unknown) => void): void;
    on(event: 'message', listener: (message: object) => void): void;
  }
}

declare module '@2colors/esphome-native-api/lib/utils/noiseFrameHelper.js' {
  import FrameHelper from '@2colors/esphome-native-api/lib/utils/plaintextFrameHelper.js';
  export default class NoiseFrameHelper extends FrameHelper {
    constructor(host: string, port: number, key: string);
  }
}
