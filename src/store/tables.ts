import type { Database } from 'better-sqlite3';
import type { Alert } from '../cook/alerts/alert.ts';
import type { Cook, Gap, Sample } from '../cook/model/cook.ts';
import type { TimelineEvent } from '../cook/model/event.ts';
import { newId } from '../cook/model/id.ts';
import type { DeviceRecord } from '../fleet/types.ts';
import { CookParts } from './cook-parts.ts';
import { Cooks } from './cooks.ts';
import type { Block } from './packing.ts';
import { Samples } from './samples.ts';
import { Table } from './table.ts';

export interface PushToken {
  readonly token: string;
  readonly liveActivityToken: string | null;
  readonly updatedAt: number;
}

export interface LooseTrack {
  readonly address: string;
  /** Read once, in order of time. */
  readonly samples: Iterable<Sample>;
}

export interface PackedTrack {
  readonly address: string;
  readonly blocks: readonly Block[];
}

/** A cook with everything that belongs to it, as it comes from a file. */
export interface WholeCook<Track = LooseTrack | PackedTrack> {
  readonly cook: Cook;
  readonly tracks: readonly Track[];
  /** Read after the tracks, so it may be filled while they are read. */
  readonly gaps: readonly Gap[];
  readonly marks: readonly TimelineEvent[];
  readonly alerts: readonly Alert[];
}

export const gapsTable = (db: Database): CookParts<Gap> =>
  new CookParts<Gap>(db, 'gaps', '"from"', { address: 'plain', from: 'plain', to: 'plain' });

/** Everything in the file. */
export class Tables {
  readonly cooks: Cooks;
  readonly samples: Samples;
  readonly alerts: CookParts<Alert>;
  readonly gaps: CookParts<Gap>;
  readonly marks: CookParts<TimelineEvent>;
  readonly devices: Table<DeviceRecord>;
  readonly pushTokens: Table<PushToken>;
  readonly documents: Table<{ key: string; value: unknown }>;

  constructor(db: Database) {
    this.cooks = new Cooks(db);
    this.samples = new Samples(db);
    this.alerts = new CookParts<Alert>(db, 'alerts', 'rowid', {
      id: 'plain',
      cookId: 'plain',
      type: 'plain',
      subtype: 'plain',
      severity: 'plain',
      address: 'plain',
      deviceName: 'plain',
      probeIndex: 'plain',
      foodId: 'plain',
      pitId: 'plain',
      timerId: 'plain',
      label: 'plain',
      target: 'json',
      celsius: 'plain',
      percent: 'plain',
      details: 'json',
      raisedAt: 'plain',
      acknowledgedAt: 'plain',
      snoozedUntil: 'plain',
      resolvedAt: 'plain',
    });
    this.gaps = gapsTable(db);
    this.marks = new CookParts<TimelineEvent>(db, 'marks', 'at, rowid', {
      id: 'plain',
      at: 'plain',
      kind: 'plain',
      text: 'plain',
      probe: 'json',
      foodId: 'plain',
    });
    this.devices = new Table<DeviceRecord>(db, 'devices', {
      address: 'plain',
      familyId: 'plain',
      modelId: 'plain',
      advertisedName: 'plain',
      customName: 'plain',
      adoption: 'plain',
      releasedUntil: 'plain',
      unitOverride: 'plain',
      displayUnit: 'plain',
      deviceAlarm: 'json',
      probes: 'json',
      extras: 'json',
    });
    this.pushTokens = new Table<PushToken>(db, 'push_tokens', {
      token: 'plain',
      liveActivityToken: 'plain',
      updatedAt: 'plain',
    });
    this.documents = new Table<{ key: string; value: unknown }>(db, 'documents', { key: 'plain', value: 'json' });
  }

  insert({ cook, tracks, gaps, marks, alerts }: WholeCook): void {
    this.cooks.save(cook);
    for (const track of tracks) {
      if ('blocks' in track) this.samples.replaceBlocks(cook.id, track.address, track.blocks);
      else this.samples.replace(cook.id, track.address, track.samples);
    }
    this.gaps.put(cook.id, gaps);
    this.marks.put(cook.id, marks);
    // An alert's id is unique among all cooks, and a file must not take one away from another cook.
    const ownAlerts = alerts.map((alert) => (this.alerts.has(alert.id) ? { ...alert, id: newId() } : alert));
    this.alerts.put(cook.id, ownAlerts);
  }
}
