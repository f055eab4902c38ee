import { SECOND } from '../../common/clock.ts';
import { errorText } from '../core/error-text.ts';

let shown: HTMLElement | undefined;

export function toast(text: string, tone: 'plain' | 'bad' = 'plain'): void {
  shown?.remove();
  const element = Object.assign(document.createElement('p'), { className: `toast ${tone}`, textContent: text });
  // An open dialog hides everything outside it, from screen readers too.
  [...document.querySelectorAll('pw-app > .toasts, dialog[open] > .toasts')].at(-1)?.append(element);
  shown = element;
  setTimeout(() => element.remove(), (tone === 'bad' ? 10 : 4) * SECOND);
}

/** Shows what went wrong, if anything does. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    toast(errorText(error), 'bad');
  }
}

/** A handler for a control that asks the server for something. It ignores a second tap while it waits. */
export const act =
  (work: () => unknown) =>
  async ({ currentTarget }: Event): Promise<void> => {
    const control = currentTarget as HTMLElement;
    if (control.hasAttribute('aria-busy')) return;
    control.setAttribute('aria-busy', 'true');
    await attempt(work);
    control.removeAttribute('aria-busy');
  };
