import { html, type TemplateResult } from 'lit';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { toast } from '../ui/toast.ts';

/** Home Assistant is often served over plain HTTP, where there is no `navigator.clipboard`. */
async function copy(topic: string, shown: Element | null): Promise<void> {
  try {
    await navigator.clipboard.writeText(topic);
  } catch {
    if (shown) getSelection()?.selectAllChildren(shown);
    if (!document.execCommand('copy')) return toast(t('panel.bridge.topic.selected'));
  }
  toast(t('panel.bridge.topic.copied'));
}

export function topicLine(topic: string, action?: unknown): TemplateResult {
  const click = ({ currentTarget }: Event): unknown => copy(topic, (currentTarget as Element).previousElementSibling);
  return html`<div class="topic">
    <code class="grow">${topic.split('/').map((level, index) => (index === 0 ? level : html`/<wbr>${level}`))}</code>
    <button type="button" class="round" aria-label=${t('panel.bridge.topic.copy', { topic })} @click=${click}>${icon('copy')}</button>
    ${action}
  </div>`;
}
