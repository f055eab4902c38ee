import { html, nothing, type ReactiveControllerHost, type TemplateResult } from 'lit';
import { request } from '../core/api.ts';
import { dateAndTime, duration } from '../core/format.ts';
import { live } from '../core/live.ts';
import { Loaded } from '../core/loaded.ts';
import type { CookSummary } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';

const PAGE_SIZE = 10;
const SEARCH_DEBOUNCE_MS = 250;

export interface ListPosition {
  search: string;
  offset: number;
}

export function whenAndHowLong({ startedAt, endedAt }: CookSummary): string {
  const end = endedAt ? Date.parse(endedAt) : live.now();
  return `${dateAndTime(startedAt)} · ${duration(end - Date.parse(startedAt))}`;
}

/** A paged, searchable list of cooks. It keeps the search and the page in `position`. */
export class CookPages {
  readonly #position: ListPosition;
  readonly #page: Loaded<{ cooks: CookSummary[]; total: number } & ListPosition>;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(host: ReactiveControllerHost, position: ListPosition = { search: '', offset: 0 }) {
    this.#position = position;
    this.#page = new Loaded(host);
    void this.load();
  }

  async load(change: Partial<ListPosition> = {}): Promise<void> {
    const { search, offset } = Object.assign(this.#position, change);
    const query = new URLSearchParams({ limit: String(PAGE_SIZE), offset: String(offset), search });
    await this.#page.load(async () => {
      const page = await request<{ cooks: CookSummary[]; total: number }>('GET', `api/v1/cooks?${query}`);
      return { ...page, search, offset };
    });
    const page = this.#page.value;
    // The last cook of the last page was deleted.
    if (offset > 0 && page?.offset === offset && page.cooks.length === 0) await this.load({ offset: 0 });
  }

  render(row: (cook: CookSummary) => unknown, none: unknown): TemplateResult {
    const typed = ({ target }: Event): void => {
      clearTimeout(this.#timer);
      const search = (target as HTMLInputElement).value;
      this.#timer = setTimeout(() => this.load({ search, offset: 0 }), SEARCH_DEBOUNCE_MS);
    };
    const list = this.#page.render(({ cooks, total, search, offset }) => {
      if (cooks.length === 0)
        return search ? html`<p class="placeholder" role="status">${t('panel.history.list.noMatch')}</p>` : none;
      return html`<ul class="cooks">${cooks.map((cook) => html`<li>${row(cook)}</li>`)}</ul>
        ${total > PAGE_SIZE ? this.#pager(offset, cooks.length, total) : nothing}`;
    });
    return html`<input type="search" maxlength="200" aria-label=${t('panel.history.list.search')} placeholder=${t('panel.history.list.search')}
      value=${this.#position.search} @input=${typed}>${list}`;
  }

  #pager(offset: number, count: number, total: number): TemplateResult {
    const turn = (pages: number) => (): unknown => this.load({ offset: Math.max(0, offset + pages * PAGE_SIZE) });
    return html`<div class="pager">
      <button ?disabled=${offset === 0} @click=${turn(-1)}>${icon('previous')}${t('panel.history.list.newer')}</button>
      <span role="status">${t('panel.history.list.page', { first: offset + 1, last: offset + count, total })}</span>
      <button ?disabled=${offset + count >= total} @click=${turn(1)}>${t('panel.history.list.older')}${icon('next')}</button>
    </div>`;
  }
}
