import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Source } from '../../common/channel.ts';
import { PanelElement } from '../core/element.ts';
import { live } from '../core/live.ts';
import { parseRoute } from '../core/parse.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { signIn } from './sign-in.ts';
import { COOK_VIEW, type Render, VIEWS, type View } from './views.ts';
import './banners.ts';

/** Routes are in the hash, since ingress always loads the root. */
function currentRoute(): { view: View; detail: string | null } {
  const { path, detail } = parseRoute(location.hash);
  return { view: VIEWS.find((each) => each.path === path) ?? COOK_VIEW, detail };
}

@customElement('pw-app')
export class App extends PanelElement {
  #route = currentRoute();
  readonly #loaded = new Map<View, Render | 'failed'>();

  protected override follows(): Source<void>[] {
    return [live.changes];
  }

  protected override firstUpdated(): void {
    void this.#navigate();
    addEventListener('hashchange', async () => {
      await this.#navigate();
      this.querySelector('main')?.focus({ preventScroll: true });
    });
  }

  async #navigate(): Promise<void> {
    const { view } = currentRoute();
    this.#loaded.set(view, await view.load().catch(() => 'failed' as const));
    this.#route = currentRoute();
    this.requestUpdate();
    await this.updateComplete;
    this.querySelector('main')?.scrollTo(0, 0);
  }

  protected override render(): unknown {
    if (live.connection === 'signed_out') return signIn();
    const { state } = live;
    const tabs = VIEWS.filter((view) => !view.offered || (state && view.offered(state)));
    return html`<header class="bar">
        <span class="brand"><img src="static/icon.svg" alt="">Pitwatch</span>
        <nav aria-label=${t('panel.shell.views')}>
          ${tabs.map(
            (view) => html`<a href="#/${view.path}" aria-current=${view === this.#route.view ? 'page' : nothing}>
              ${icon(view.icon)}<span>${t(view.title)}</span>
            </a>`,
          )}
        </nav>
      </header>
      <pw-banners></pw-banners>
      <div class="toasts" role="status"></div>
      <main tabindex="-1" class=${live.connection === 'live' ? '' : 'stale'}>${this.#content()}</main>`;
  }

  #content(): unknown {
    const { view, detail } = this.#route;
    const render = this.#loaded.get(view);
    if (render === 'failed') {
      return html`<div class="notice bad" role="alert">
        <p class="grow">${t('panel.shell.notLoaded')}</p>
        <button @click=${() => location.reload()}>${t('panel.common.retry')}</button>
      </div>`;
    }
    if (!render || !live.state) return html`<p class="placeholder">${t('panel.common.loading')}</p>`;
    return keyed(detail, render(detail));
  }
}
