import type { Alert, AlertType, Finding } from './alert.ts';
import { type Cook, labelOf, newId, targetOf } from './cook.ts';

/** What an alert is about: a probe, or with `probeIndex: null` a device. */
export interface Subject {
  readonly address: string;
  readonly probeIndex: number | null;
}

/** The unresolved alerts of the running cook. An open alert is also the memory that keeps it from firing twice. */
export class AlertBook {
  readonly #open = new Map<string, Alert>();
  #raised: Alert[] = [];
  #changed: Alert[] = [];

  constructor(open: readonly Alert[]) {
    for (const alert of open) this.#open.set(alert.id, alert);
  }

  all(): Alert[] {
    return [...this.#open.values()];
  }

  about({ address, probeIndex }: Subject, ...types: AlertType[]): Alert[] {
    return this.all().filter(
      (alert) => alert.address === address && alert.probeIndex === probeIndex && types.includes(alert.type),
    );
  }

  /** Replaces an open alert of the same type and subject. */
  raise(cook: Cook, subject: Subject, finding: Finding, now: number): void {
    const { address, probeIndex } = subject;
    const probe = probeIndex === null ? null : { address, probeIndex };
    this.resolve(this.about(subject, finding.type), now);
    const alert: Alert = {
      id: newId(),
      cookId: cook.id,
      subtype: null,
      celsius: null,
      percent: null,
      ...finding,
      address,
      probeIndex,
      deviceName: cook.members.find((member) => member.address === address)?.name ?? null,
      label: probe && labelOf(cook, probe),
      target: (probe && targetOf(cook, probe)) ?? null,
      raisedAt: now,
      acknowledgedAt: null,
      snoozedUntil: null,
      resolvedAt: null,
    };
    this.#open.set(alert.id, alert);
    this.#raised.push(alert);
  }

  raiseUnlessOpen(cook: Cook, subject: Subject, finding: Finding, now: number): void {
    if (this.about(subject, finding.type).length === 0) this.raise(cook, subject, finding, now);
  }

  resolve(alerts: readonly Alert[], now: number): void {
    this.change(alerts, { resolvedAt: now, snoozedUntil: null });
  }

  change(alerts: readonly Alert[], change: Partial<Alert>): Alert[] {
    const changed = alerts.map((alert) => ({ ...alert, ...change }));
    for (const alert of changed) {
      if (alert.resolvedAt === null) this.#open.set(alert.id, alert);
      else this.#open.delete(alert.id);
    }
    this.#changed.push(...changed);
    return changed;
  }

  /** What has happened since the last call. */
  takeNews(): { raised: Alert[]; changed: Alert[] } {
    const news = { raised: this.#raised, changed: this.#changed };
    this.#raised = [];
    this.#changed = [];
    return news;
  }
}
