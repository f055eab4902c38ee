import { Refusal } from '../common/errors.ts';
import { newPit, type PitSettings, putPit, removePit } from '../cook/model/assignments.ts';
import { pitOn } from '../cook/model/cook.ts';
import type { Pit } from '../cook/model/pit.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook } from './active-cook.ts';
import { targetEvents } from './target-events.ts';

/** The pits of the running cook. */
export class Pits {
  readonly #cook: ActiveCook;

  constructor(cook: ActiveCook) {
    this.#cook = cook;
  }

  get(id: string): Pit {
    const pit = this.#cook.require().live.cook.pits.find((one) => one.id === id);
    if (!pit) throw new Refusal('not_found', msg('plan.noSuchPit'));
    return pit;
  }

  /** Starts a cook if none runs. It takes the place of a pit that is on the same probe. */
  add(settings: PitSettings, probe: ProbeRef): Pit {
    return this.#put(newPit(settings, probe));
  }

  /** A guessed pit that is edited is the user's own from then on. */
  edit(id: string, settings: PitSettings, probe = this.get(id).probe): Pit {
    return this.#put({ ...newPit(settings, probe), id: this.get(id).id });
  }

  /** Its probe is not taken for a pit again in this cook. */
  remove(id: string): void {
    const pit = this.get(id);
    this.#cook.setUp({ probes: [], change: (cook) => removePit(cook, pit), events: targetEvents });
  }

  #put(given: Pit): Pit {
    const { low, high } = given;
    if (low !== null && high !== null && low > high) {
      throw new Refusal('invalid_payload', msg('refusal.target.limitsReversed', { low, high }), 'low');
    }
    const probe = { ...given.probe, address: this.#cook.addressOf(given.probe.address) };
    this.#cook.requireProbe(probe);
    const pit = { ...given, probe };
    const cook = this.#cook.setUp({
      probes: [probe],
      change: (before, now) => putPit(before, pit, now),
      events: targetEvents,
    });
    return pitOn(cook, probe) ?? pit;
  }
}
