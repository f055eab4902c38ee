import { html, type TemplateResult } from 'lit';
import { texts } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { toast } from '../ui/toast.ts';

const t = texts({
  copy: ['Copy {topic}', '{topic} kopieren'],
  copied: ['Topic copied', 'Topic kopiert'],
  selected: ['The topic is selected. Copy it yourself.', 'Das Topic ist markiert. Kopiere es selbst.'],
});

/** Home Assistant is often served over plain HTTP, where there is no `navigator.clipboard`. */
async function copy(topic: string, shown: Element | null): Promise<void> {
  try {
    await navigator.clipboard.writeText(topic);
  } catch {
    if (shown) getSelection()?.selectAllChildren(shown);
    if (!document.execCommand('copy')) return toast(t('selected'));
  }
  toast(t('copied'));
}

export function topicLine(topic: string, action?: unknown): TemplateResult {
  const click = ({ currentTarget }: Event): unknown => copy(topic, (currentTarget as Element).previousElementSibling);
  return html`<div class="topic">
    <code class="grow">${topic.split('/').map((level, place) => (place === 0 ? level : html`/<wbr>${level}`))}</code>
    <button type="button" class="round" aria-label=${t('copy', { topic })} @click=${click}>${icon('copy')}</button>
    ${action}
  </div>`;
}
