import { html, type TemplateResult } from 'lit';
import { live as asShown } from 'lit/directives/live.js';
import { ApiError } from '../core/api.ts';
import { errorText } from '../core/error-text.ts';
import { number } from '../core/format.ts';
import { parseNumber } from '../core/parse.ts';
import { t } from '../core/texts.ts';
import { act, attempt } from './toast.ts';

export class FieldError extends Error {
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}

export function numberIn(
  name: string,
  text: string,
  min: number,
  max: number,
  kind: 'between' | 'whole' = 'between',
): number {
  const value = parseNumber(text);
  const fits = value !== null && value >= min && value <= max && (kind !== 'whole' || Number.isInteger(value));
  if (!fits) throw new FieldError(name, t(`panel.form.${kind}`, { min: number(min), max: number(max) }));
  return value;
}

/** What was typed into a form. A reader throws a `FieldError` for what it cannot take. */
export class FormValues {
  readonly #data: FormData;

  constructor(form: HTMLFormElement) {
    this.#data = new FormData(form);
  }

  text(name: string): string {
    return String(this.#data.get(name) ?? '').trim();
  }

  required(name: string): string {
    if (!this.text(name)) throw new FieldError(name, t('panel.form.missing'));
    return this.text(name);
  }

  number(name: string, min: number, max: number, kind: 'between' | 'whole' = 'between'): number {
    return numberIn(name, this.text(name), min, max, kind);
  }
}

function showError(form: HTMLFormElement, error: unknown): void {
  const names =
    error instanceof ApiError ? [error.path, error.field] : error instanceof FieldError ? [error.field] : [];
  const input = names
    .map((name) => name && form.elements.namedItem(name))
    .find((one) => one instanceof HTMLInputElement);
  // The text of a fault in a plan names its step, which says more than the label that every step has.
  const label = names[0]?.startsWith('steps.') ? '' : input?.labels?.[0]?.querySelector('span')?.textContent;
  form.querySelector('.form-error')?.append(errorText(error, label ?? undefined));
  input?.closest('details')?.setAttribute('open', '');
  input?.setAttribute('aria-invalid', 'true');
  input?.focus();
}

/** A submit handler. What goes wrong is shown in the form's `formError`, and what was typed stays. */
export const submit =
  (work: (entries: FormValues, form: HTMLFormElement) => unknown) =>
  (event: Event): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    return act(async () => {
      form.querySelector('.form-error')?.replaceChildren();
      for (const input of form.querySelectorAll('[aria-invalid]')) input.removeAttribute('aria-invalid');
      try {
        await work(new FormValues(form), form);
      } catch (error) {
        showError(form, error);
      }
    })(event);
  };

export const formError = html`<p class="form-error" role="alert"></p>`;

export const sheetFoot = (verb: string, other?: unknown, kind = ''): TemplateResult =>
  html`<div class="sheet-foot">${formError}<div class="actions">${other}<button class="filled ${kind}">${verb}</button></div></div>`;

interface FieldOptions {
  readonly type?: 'text' | 'password' | 'time' | 'search';
  /** Numbers are typed as text, since a number field refuses the decimal sign of another language. */
  readonly keys?: 'text' | 'decimal' | 'numeric';
  readonly hint?: string;
  readonly placeholder?: string;
  /** For the only field of a sheet, which was opened to type in it. */
  readonly autofocus?: boolean;
  /** For a field whose text is kept outside the form. */
  readonly typed?: (text: string) => void;
}

export const field = (label: string, name: string, value: string, options: FieldOptions = {}): TemplateResult =>
  html`<label class="field">
    <span>${label}</span>
    <input name=${name} .value=${options.typed ? asShown(value) : value} type=${options.type ?? 'text'} inputmode=${options.keys ?? 'text'}
      placeholder=${options.placeholder ?? ''} maxlength="200" autocomplete="off" ?autofocus=${options.autofocus}
      @input=${({ target }: Event) => options.typed?.((target as HTMLInputElement).value)}>
    ${options.hint && html`<small>${options.hint}</small>`}
  </label>`;

export const notesField = (label: string, value: string): TemplateResult =>
  html`<label class="field"><span>${label}</span><textarea name="notes" rows="4" dir="auto" .value=${value}></textarea></label>`;

export type Options<Value extends string> = readonly (readonly [value: Value, label: string])[];

const optionList = (options: Options<string>, chosen: string): TemplateResult[] =>
  options.map(([value, label]) => html`<option value=${value} .selected=${value === chosen}>${label}</option>`);

export const selectField = (label: string, name: string, options: Options<string>, chosen = ''): TemplateResult =>
  html`<label class="field"><span>${label}</span><select name=${name}>${optionList(options, chosen)}</select></label>`;

/** A select that always shows `chosen`, which may change while it is on show. */
export const choiceField = (
  label: string,
  options: Options<string>,
  chosen: string,
  choose: (value: string) => void,
): TemplateResult =>
  html`<label class="field">
    <span>${label}</span>
    <select @change=${({ target }: Event) => choose((target as HTMLSelectElement).value)}>
      ${options.map(([value, text]) => html`<option value=${value} .selected=${asShown(value === chosen)}>${text}</option>`)}
    </select>
  </label>`;

const caption = (label: string, hint?: string): TemplateResult =>
  html`<span class="grow">${label}${hint && html`<small>${hint}</small>`}</span>`;

/** A setting that takes effect at once. Like a switch, it ends up showing the server's value. */
export function selectRow<Value extends string>(
  label: string,
  options: Options<Value>,
  chosen: Value,
  choose: (value: Value) => unknown,
  hint?: string,
): TemplateResult {
  const change = async (event: Event): Promise<void> => {
    const select = event.currentTarget as HTMLSelectElement;
    const wanted = select.value as Value;
    select.value = chosen;
    await attempt(() => choose(wanted));
  };
  return html`<label class="row">${caption(label, hint)}<select @change=${change}>${optionList(options, chosen)}</select></label>`;
}

/** Shows the server's value, so a change that was refused does not look as if it held. */
export const switchRow = (label: string, on: boolean, turn: (on: boolean) => unknown, hint?: string): TemplateResult =>
  html`<label class="row">
    ${caption(label, hint)}
    <input type="checkbox" role="switch" .checked=${asShown(on)} @change=${act(() => turn(!on))}>
  </label>`;

export function segments<Value extends string>(
  label: string,
  options: Options<Value>,
  chosen: Value | null,
  choose: (value: Value) => void,
): TemplateResult {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${options.map(
      ([value, text]) =>
        html`<button type="button" aria-pressed=${value === chosen} @click=${() => choose(value)}>${text}</button>`,
    )}
  </div>`;
}
