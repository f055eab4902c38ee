import { html, type TemplateResult } from 'lit';
import { panelError, request, token } from '../core/api.ts';
import { live } from '../core/live.ts';
import { t } from '../core/texts.ts';
import { type FormValues, formError, submit } from '../ui/form.ts';

async function tryToken(entries: FormValues): Promise<void> {
  const typed = entries.required('token');
  try {
    // No header can carry other characters.
    if (/[^ -ÿ]/.test(typed)) throw panelError('unauthorized');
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
    <p class="quiet">${t('panel.shell.signIn.explained')}</p>
    <label class="field">
      <span>${t('panel.shell.signIn.token')}</span><input name="token" type="password" autocomplete="current-password" autofocus>
    </label>
    ${formError}
    <button class="filled">${t('panel.shell.signIn.signIn')}</button>
  </form>
</main>`;
