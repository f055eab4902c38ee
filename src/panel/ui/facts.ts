import { html, type TemplateResult } from 'lit';
import { type IconName, icon } from './icons.ts';

type Tone = 'quiet' | 'good' | 'warn' | 'bad';

/** A few words with an icon, so that colour is never the only signal. */
export interface Fact {
  readonly icon: IconName;
  readonly text: string;
  readonly detail?: string;
  readonly tone?: Tone;
}

export const badge = ({ icon: name, text, tone }: Fact): TemplateResult =>
  html`<span class="badge ${tone ?? ''}">${icon(name)}${text}</span>`;

export const factLine = ({ icon: name, text, detail, tone }: Fact): TemplateResult =>
  html`<p class="fact ${tone ?? ''}">${icon(name)}<span><b>${text}</b>${detail && html` <small>${detail}</small>`}</span></p>`;

export const factList = (facts: readonly Fact[]): TemplateResult =>
  html`<small class="facts">${facts.map(({ icon: name, text, tone }) => html`<span class=${tone ?? ''}>${icon(name)}${text}</span> `)}</small>`;

export const notice = (tone: 'info' | 'warn' | 'bad', words: unknown, button?: unknown): TemplateResult =>
  html`<div class="notice ${tone}">${icon(tone === 'info' ? 'info' : 'warning')}<p class="grow">${words}</p>${button}</div>`;
