import { Refusal } from '../common/errors.ts';
import { newId } from '../cook/cook.ts';
import { builtInPresets, type Preset, presetName, presetTarget } from '../cook/presets.ts';
import { boundsOf, checkTarget, TARGET_DEFAULTS, type TargetSettings } from '../cook/target.ts';
import { msg } from '../locales/message.ts';
import { presetTranslations } from '../locales/preset-names.ts';
import type { Document } from '../store/store.ts';
import type { Context } from './context.ts';
import type { Home } from './home.ts';

const MAX_PRESETS = 200;

/** Only the differences are stored, so that untouched presets follow the unit and later releases. */
interface Edits {
  readonly saved: readonly Preset[];
  readonly removed: readonly string[];
}

export type PresetInput = Omit<Preset, 'id' | 'translations' | 'safeMinimumC'> & Partial<Pick<Preset, 'safeMinimumC'>>;

/** A saved preset has translations only while it has its built-in name. */
const hasOwnName = ({ translations }: Preset): boolean => Object.keys(translations).length === 0;

/** Stored translations lack the languages that were added since, so the catalogue's come on top. */
const translated = (preset: Preset): Preset => ({
  ...preset,
  translations: { ...preset.translations, ...presetTranslations(preset.id) },
});

export class Presets {
  readonly #context: Context;
  readonly #home: Home;
  readonly #stored: Document<Edits>;

  constructor(context: Context, home: Home) {
    this.#context = context;
    this.#home = home;
    this.#stored = context.store.document('presets');
  }

  /** Built-in ones come in round figures of `unit`. */
  all(unit = this.#home.unit): Preset[] {
    const { saved, removed } = this.#edits;
    const edited = saved.map((preset) => (hasOwnName(preset) ? preset : translated(preset)));
    const byId = new Map([...builtInPresets(unit).map(translated), ...edited].map((preset) => [preset.id, preset]));
    return [...byId.values()].filter(({ id }) => !removed.includes(id));
  }

  get(id: string, unit = this.#home.unit): Preset {
    const preset = this.all(unit).find((preset) => preset.id === id);
    if (!preset) throw new Refusal('not_found', msg('refusal.preset.notFound', { id }));
    return preset;
  }

  /** The target that a preset stands for, labelled in the household's language. */
  target(id: string, unit = this.#home.unit): TargetSettings {
    return presetTarget(this.get(id, unit), this.#home.language);
  }

  /** Without an id, adds one. */
  save(id: string | null, input: PresetInput): Preset {
    const before = id === null ? null : this.get(id);
    const target = { ...TARGET_DEFAULTS, ...input };
    checkTarget(target);
    if (!boundsOf(target)) throw new Refusal('invalid_payload', msg('refusal.preset.incomplete'), 'preset');
    const others = this.all().filter((other) => other.id !== id);
    if (others.length >= MAX_PRESETS)
      throw new Refusal('invalid_payload', msg('refusal.preset.tooMany', { max: MAX_PRESETS }));
    // Home Assistant's select tells presets apart by name alone.
    if (others.some((other) => presetName(other, this.#home.language) === input.name)) {
      throw new Refusal('invalid_payload', msg('refusal.preset.nameTaken'), 'name');
    }
    const keepsName = before && [before.name, ...Object.values(before.translations)].includes(input.name);
    const preset: Preset = {
      safeMinimumC: before?.safeMinimumC ?? null,
      ...input,
      id: id ?? newId(),
      name: keepsName ? before.name : input.name,
      translations: keepsName ? before.translations : {},
    };
    const { saved, removed } = this.#edits;
    const position = saved.findIndex((other) => other.id === id);
    this.#store({ saved: position < 0 ? [...saved, preset] : saved.with(position, preset), removed });
    return preset;
  }

  remove(id: string): void {
    this.get(id);
    const { saved, removed } = this.#edits;
    const isBuiltIn = builtInPresets('C').some((preset) => preset.id === id);
    this.#store({ saved: saved.filter((preset) => preset.id !== id), removed: isBuiltIn ? [...removed, id] : removed });
  }

  /** Brings the built-in presets back as they were. The user's own stay. */
  restore(): void {
    const builtIn = builtInPresets('C').map(({ id }) => id);
    this.#store({ saved: this.#edits.saved.filter(({ id }) => !builtIn.includes(id)), removed: [] });
  }

  get #edits(): Edits {
    return this.#stored.get() ?? { saved: [], removed: [] };
  }

  #store(edits: Edits): void {
    this.#stored.set(edits);
    this.#context.events.changes.emit();
  }
}
