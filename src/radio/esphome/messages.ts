// The part of ESPHome's api.proto that a Bluetooth client needs.
import { addressFromDigits } from '../address.ts';

/** The fields of what we send, in the order of their numbers. */
export interface Requests {
  HelloRequest: [clientInfo: string, apiMajor: number, apiMinor: number];
  AuthenticationRequest: [];
  DeviceInfoRequest: [];
  PingRequest: [];
  PingResponse: [];
  DisconnectResponse: [];
  SubscribeBluetoothLEAdvertisementsRequest: [flags: number];
  BluetoothScannerSetModeRequest: [mode: number];
  BluetoothDeviceRequest: [address: number, type: number, hasAddressType?: boolean, addressType?: number];
  BluetoothGATTGetServicesRequest: [address: number];
  BluetoothGATTReadRequest: [address: number, handle: number];
  BluetoothGATTWriteRequest: [address: number, handle: number, response: boolean, data: Uint8Array];
  BluetoothGATTWriteDescriptorRequest: [address: number, handle: number, data: Uint8Array];
  BluetoothGATTNotifyRequest: [address: number, handle: number, enable: boolean];
}

export interface Attribute {
  /** The high and the low 64 bits, unless `shortUuid` is set. */
  readonly uuidList: readonly (number | string)[];
  readonly shortUuid: number;
  readonly handle: number;
}

export interface Service extends Attribute {
  readonly characteristicsList: readonly (Attribute & { properties: number; descriptorsList: Attribute[] })[];
}

interface AtHandle {
  address: number;
  handle: number;
}

/** Each `data` is in base64. */
interface Bodies {
  HelloResponse: { apiVersionMajor: number; apiVersionMinor: number };
  AuthenticationResponse: { invalidPassword: boolean };
  DeviceInfoResponse: { name: string; usesPassword: boolean; bluetoothProxyFeatureFlags: number };
  PingRequest: unknown;
  PingResponse: unknown;
  DisconnectRequest: unknown;
  BluetoothLERawAdvertisementsResponse: {
    advertisementsList: { address: number; rssi: number; addressType: number; data: string }[];
  };
  BluetoothDeviceConnectionResponse: { address: number; connected: boolean; error: number };
  BluetoothDevicePairingResponse: { address: number; paired: boolean; error: number };
  BluetoothGATTGetServicesResponse: { address: number; servicesList: Service[] };
  BluetoothGATTGetServicesDoneResponse: { address: number };
  BluetoothGATTReadResponse: AtHandle & { data: string };
  BluetoothGATTWriteResponse: AtHandle;
  BluetoothGATTNotifyResponse: AtHandle;
  BluetoothGATTNotifyDataResponse: AtHandle & { data: string };
  BluetoothGATTErrorResponse: AtHandle & { error: number };
  Other: unknown;
}

export type IncomingType = keyof Bodies;
export type Incoming<Type extends IncomingType = IncomingType> = { [T in Type]: { type: T } & Bodies[T] }[Type];

export const INCOMING_TYPES: readonly string[] = [
  'HelloResponse',
  'AuthenticationResponse',
  'DeviceInfoResponse',
  'PingRequest',
  'PingResponse',
  'DisconnectRequest',
  'BluetoothLERawAdvertisementsResponse',
  'BluetoothDeviceConnectionResponse',
  'BluetoothDevicePairingResponse',
  'BluetoothGATTGetServicesResponse',
  'BluetoothGATTGetServicesDoneResponse',
  'BluetoothGATTReadResponse',
  'BluetoothGATTWriteResponse',
  'BluetoothGATTNotifyResponse',
  'BluetoothGATTNotifyDataResponse',
  'BluetoothGATTErrorResponse',
] satisfies IncomingType[];

export const FEATURE = { connections: 1 << 1, pairing: 1 << 3, rawAdvertisements: 1 << 5, scanMode: 1 << 6 } as const;
export const DEVICE_REQUEST = { disconnect: 1, pair: 2, unpair: 3, connectAndDiscover: 5 } as const;

export const addressNumber = (address: string): number => Number.parseInt(address.replaceAll(':', ''), 16);

export const addressText = (address: number): string => addressFromDigits(address.toString(16).padStart(12, '0'));
