import { SECOND } from '../../common/clock.ts';
import { messageOf } from '../../common/errors.ts';

let shown: HTMLElement | undefined;

export function toast(text: string, tone: 'plain' | 'bad' = 'plain'): void {
  shown?.remove();
  const element = Object.assign(document.createElement('p'), { className: `toast ${tone}`, textContent: text });
  // An open dialog hides everything outside it, from screen readers too.
  [...document.querySelectorAll('.toasts')].at(-1)?.append(element);
  shown = element;
  setTimeout(() => element.remove(), (tone === 'bad' ? 10 : 4) * SECOND);
}

/** A handler for a control that asks the server for something. It ignores a second tap, and shows what went wrong. */
export const act =
  (work: () => unknown) =>
  async ({ currentTarget }: Event): Promise<void> => {
    const control = currentTarget as HTMLElement;
    if (control.hasAttribute('aria-busy')) return;
    control.setAttribute('aria-busy', 'true');
    try {
      await work();
    } catch (error) {
      toast(messageOf(error), 'bad');
    } finally {
      control.removeAttribute('aria-busy');
    }
  };
