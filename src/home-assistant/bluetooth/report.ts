import * as z from 'zod';
import { parseAdvertisingData } from '../../radio/advertising-data.ts';
import type { Advertisement } from '../../radio/radio.ts';
import { fullUuid } from '../../radio/uuid.ts';

/** What Home Assistant gives when a proxy has no figure. */
const NO_RSSI = -127;

const hex = z.string().regex(/^([0-9a-f]{2})*$/i);

const reportSchema = z.object({
  address: z.string().toUpperCase(),
  /** The address, until a name has been heard. */
  name: z.string().nullish(),
  rssi: z.number().nullish(),
  /** The adapter or proxy. Each merges what it has heard by itself. */
  source: z.string().nullish(),
  /** Of the latest packet, in seconds by Home Assistant's clock. */
  time: z.number(),
  /** The latest packet. Not every kind of adapter gives it. */
  raw: hex.nullish(),
  service_uuids: z.array(z.string()).default([]),
  service_data: z.record(z.string(), hex).default({}),
  manufacturer_data: z.record(z.string().regex(/^\d+$/), hex).default({}),
});

/** What Home Assistant knows of one address. All but `time`, `rssi` and `raw` is merged from many packets. */
export type Report = z.output<typeof reportSchema>;

/** The API is the frontend's own and may change, so a report of another shape is left out. */
export function reportsIn(event: unknown): Report[] {
  const { add } = Object(event) as { add?: unknown };
  return Array.isArray(add) ? add.flatMap((item) => reportSchema.safeParse(item).data ?? []) : [];
}

/** Merged from many packets: good for identifying the device, but its readings may be old. */
export const mergedAdvertisement = (report: Report): Advertisement =>
  advertisementOf(report, Object.entries(report.manufacturer_data));

/** The latest packet. Name and services are kept from earlier ones, as BlueZ keeps them. */
export function latestPacketIn(report: Report, before: Report | undefined): Advertisement {
  if (!report.raw) return advertisementOf(report, currentEntries(report, before));
  const known = advertisementOf(report, []);
  const { name, manufacturerData, serviceData } = parseAdvertisingData(Buffer.from(report.raw, 'hex'));
  return { ...known, name: name ?? known.name, manufacturerData, serviceData };
}

/**
 * Some devices put readings in the company id, so Home Assistant collects many entries of one length. Only an entry
 * that has just changed is known to be current. The others are dropped, since they would show an old temperature.
 */
function currentEntries(report: Report, before: Report | undefined): [string, string][] {
  const byLength = new Map<number, [string, string][]>();
  for (const entry of Object.entries(report.manufacturer_data)) {
    const alike = byLength.get(entry[1].length);
    if (alike) alike.push(entry);
    else byLength.set(entry[1].length, [entry]);
  }
  return [...byLength.values()].flatMap((alike) => {
    if (alike.length === 1) return alike;
    if (!before || before.source !== report.source) return [];
    const changed = alike.filter(([company, data]) => before.manufacturer_data[company] !== data);
    return changed.length === 1 ? changed : [];
  });
}

function advertisementOf(report: Report, entries: [company: string, data: string][]): Advertisement {
  const { address, name, rssi } = report;
  const serviceData = Object.entries(report.service_data);
  return {
    address,
    name: name && name.toUpperCase().replaceAll('-', ':') !== address ? name : null,
    rssi: rssi && rssi > NO_RSSI ? rssi : null,
    serviceUuids: report.service_uuids.map(fullUuid),
    manufacturerData: entries.map(([company, data]) => withCompany(Number(company), data)),
    serviceData: new Map(serviceData.map(([uuid, data]) => [fullUuid(uuid), Buffer.from(data, 'hex')])),
  };
}

const withCompany = (company: number, data: string): Buffer =>
  Buffer.concat([Buffer.of(company, company >> 8), Buffer.from(data, 'hex')]);
