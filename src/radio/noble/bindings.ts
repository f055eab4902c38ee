import type { EventEmitter } from 'node:events';

/** A packet as noble parses it. UUIDs have no dashes, and short ones stay short. */
export interface NobleAdvertisement {
  localName?: string;
  serviceUuids?: string[];
  manufacturerData?: Buffer;
  serviceData?: { uuid: string; data: Buffer }[];
}

/**
 * The interface that noble has for every platform. Results come as events that start with the same ids. Its object
 * layer above this is not used, since that keeps every passing device for ever and repeats old data.
 */
export interface Bindings extends EventEmitter {
  init(): void;
  startScanning(serviceUuids: string[], allowDuplicates: boolean): void;
  stopScanning(): void;
  connect(id: string, parameters?: object): void;
  cancelConnect?(id: string): void;
  disconnect(id: string): void;
  discoverServices(id: string, uuids: string[]): void;
  discoverCharacteristics(id: string, service: string, uuids: string[]): void;
  read(id: string, service: string, characteristic: string): void;
  write(id: string, service: string, characteristic: string, value: Buffer, withoutResponse: boolean): void;
  notify(id: string, service: string, characteristic: string, on: boolean): void;
  /** macOS and Windows only. */
  stop?(): void;
}

/** Not a literal, so that neither the bundler nor the type checker needs the optional package. */
const BINDINGS_MODULE: string = '@abandonware/noble/lib/resolve-bindings.js';

/** Throws where noble is not installed or the system has no Bluetooth. Unlike noble's main module, it can be retried. */
export async function loadBindings(deviceId: number | undefined): Promise<Bindings> {
  const loaded: { default(options: object): Bindings } = await import(BINDINGS_MODULE);
  return loaded.default({ deviceId });
}
