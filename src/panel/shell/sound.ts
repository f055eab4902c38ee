import { Channel } from '../../common/channel.ts';
import { MINUTE, SECOND } from '../../common/clock.ts';
import { live } from '../core/live.ts';
import { Stored } from '../core/stored.ts';

const REPEAT_MS = 2 * SECOND;
/** Longer than a restart of Pitwatch or of Home Assistant usually takes. */
const LOST_FOR_MS = 3 * MINUTE;
const URGENT_HZ = [1319, 1760, 1319, 1760, 1319, 1760];
const CHIME_HZ = [880, 1175];
const NOTE_SECONDS = 0.16;

/** The page's own alarm. It is made here, so there is no file to fetch when the network has failed. */
class Sound {
  readonly changes = new Channel<void>();
  /** Whether it is repeating, and will until someone answers. */
  ringing = false;
  readonly #muted = new Stored('muted');
  readonly #chimed = new Set<string>();
  #audio: AudioContext | null = null;
  #silenced = false;
  #lostAt: number | null = null;
  #playedAt = -Infinity;

  get wanted(): boolean {
    return this.#muted.value === null;
  }

  set wanted(wanted: boolean) {
    this.#muted.value = wanted ? null : 'yes';
    this.changes.emit();
  }

  /** A browser stays silent until the page has been touched. */
  get allowed(): boolean {
    return this.#audio?.state === 'running';
  }

  allow(): void {
    this.#audio ??= Object.assign(new AudioContext(), { onstatechange: () => this.changes.emit() });
    if (!this.allowed) void this.#audio.resume();
  }

  /** Without a connection no alarm can be acknowledged, so this quiets the page until it is back. */
  silence(): void {
    this.#silenced = true;
    this.check();
  }

  test(): void {
    this.#play(URGENT_HZ);
  }

  check(): void {
    const alerts = live.state?.alerts.filter(({ needsAttention }) => needsAttention) ?? [];
    if (live.connection === 'live') this.#silenced = false;
    // Only a visible page rings for a lost connection: a phone drops the connection of a hidden one all the time.
    const isLostInCook = live.connection === 'lost' && Boolean(live.state?.cook) && !document.hidden;
    this.#lostAt = isLostInCook ? (this.#lostAt ?? Date.now()) : null;
    const lostForLong = this.#lostAt !== null && Date.now() - this.#lostAt >= LOST_FOR_MS;
    const isUrgent = lostForLong || alerts.some(({ severity }) => severity === 'urgent');
    const ringing = isUrgent && !this.#silenced && live.connection !== 'signed_out';
    if (ringing !== this.ringing) {
      this.ringing = ringing;
      this.changes.emit();
    }
    if (performance.now() - this.#playedAt < REPEAT_MS || !this.allowed) return;
    if (ringing) this.#play(URGENT_HZ);
    else if (alerts.some(({ id }) => !this.#chimed.has(id))) this.#play(CHIME_HZ);
    this.#chimed.clear();
    for (const { id } of alerts) this.#chimed.add(id);
  }

  #play(notes: readonly number[]): void {
    const audio = this.#audio;
    if (!audio || !this.wanted) return;
    this.#playedAt = performance.now();
    for (const [index, frequency] of notes.entries()) {
      const at = audio.currentTime + index * NOTE_SECONDS;
      const [tone, volume] = [new OscillatorNode(audio, { type: 'square', frequency }), new GainNode(audio)];
      volume.gain.setValueAtTime(0.4, at).exponentialRampToValueAtTime(0.02, at + NOTE_SECONDS);
      tone.connect(volume).connect(audio.destination);
      tone.start(at);
      tone.stop(at + NOTE_SECONDS);
    }
  }
}

export const sound = new Sound();

export function soundAlarms(): void {
  for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => sound.allow(), { capture: true });
  // Behind ingress, the tap that opened the panel may already count.
  if (navigator.userActivation?.hasBeenActive || window.parent !== window) sound.allow();
  live.changes.listen(() => sound.check());
  setInterval(() => sound.check(), SECOND / 2);
}
