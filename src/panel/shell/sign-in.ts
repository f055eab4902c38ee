import { html, type TemplateResult } from 'lit';
import { ApiError, request, token } from '../core/api.ts';
import { live } from '../core/live.ts';
import { texts } from '../core/texts.ts';
import { type Entries, formError, submit } from '../ui/form.ts';

const t = texts({
  token: ['Token', 'Token'],
  signIn: ['Sign in', 'Anmelden'],
  explained: [
    'Enter the token that Pitwatch was started with. This browser will remember it.',
    'Gib das Token ein, mit dem Pitwatch gestartet wurde. Dieser Browser merkt es sich.',
  ],
});

async function tryToken(entries: Entries): Promise<void> {
  const typed = entries.required('token');
  try {
    // No header can carry other characters.
    if (/[^ -ÿ]/.test(typed)) throw new ApiError('unauthorized');
    token.value = typed;
    await request('GET', 'api/v1/health');
  } catch (error) {
    token.value = null;
    throw error;
  }
  await live.connect();
}

export const signIn = (): TemplateResult => html`<main>
  <form class="card welcome" @submit=${submit(tryToken)}>
    <img src="static/icon.svg" alt="">
    <h1>Pitwatch</h1>
    <p class="quiet">${t('explained')}</p>
    <label class="field">
      <span>${t('token')}</span><input name="token" type="password" autocomplete="current-password" autofocus>
    </label>
    ${formError}
    <button class="filled">${t('signIn')}</button>
  </form>
</main>`;
