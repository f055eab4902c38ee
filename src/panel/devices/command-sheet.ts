import { html, nothing, type TemplateResult } from 'lit';
import type { CommandJson, DeviceLogJson } from '../../api/views/device.ts';
import type { Message } from '../../locales/message.ts';
import { devicePath, request } from '../core/api.ts';
import { t } from '../core/texts.ts';
import { FieldError, type FormValues, field, selectField, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';

type CommandField = CommandJson['fields'][number];

export interface CommandReply {
  readonly lines: readonly string[];
  readonly log?: DeviceLogJson;
  /** Its English is the last of `lines`. */
  readonly warningText?: Message;
}

function inputOf(spec: CommandField): TemplateResult {
  const label = spec.optional ? t('panel.devices.command.optional', { label: t(spec.label) }) : t(spec.label);
  if (spec.kind === 'integer')
    return field(label, spec.name, '', {
      keys: spec.min < 0 ? 'text' : 'numeric',
      hint: t('panel.common.span', { min: spec.min, max: spec.max }),
    });
  if (spec.kind === 'text')
    return field(label, spec.name, '', { type: spec.secret ? 'password' : 'text', hint: t(spec.hint) });
  const options = spec.options.map(({ value, label }) => [value, t(label)] as const);
  return selectField(
    label,
    spec.name,
    spec.optional ? [['', '–'], ...options] : options,
    spec.optional ? '' : options[0]?.[0],
  );
}

function entered(spec: CommandField, entries: FormValues): string | number | undefined {
  if (spec.optional && !entries.text(spec.name)) return undefined;
  if (spec.kind === 'integer') return entries.number(spec.name, spec.min, spec.max, 'whole');
  const text = entries.required(spec.name);
  if (spec.kind === 'text' && !new RegExp(`^(?:${spec.pattern})$`).test(text))
    throw new FieldError(spec.name, t(spec.hint));
  return text;
}

/** A form made from the command's own description. `finished` is called even if the sheet was closed meanwhile. */
export function openCommand(
  address: string,
  command: CommandJson,
  finished: (reply: CommandReply) => void,
): Promise<void> {
  const [title, warning] = [t(command.title), command.warning && t(command.warning)];
  let reply: CommandReply | null = null;
  const run = async (entries: FormValues, close: () => void): Promise<void> => {
    const values = Object.fromEntries(command.fields.map((spec) => [spec.name, entered(spec, entries)]));
    if (
      warning &&
      !(await confirmed(t('panel.devices.command.question', { title }), warning, t('panel.devices.command.send')))
    )
      return;
    const path = `${devicePath(address)}/commands/${command.id}`;
    reply = await request<CommandReply>('POST', path, { values, confirmed: Boolean(warning) }, null);
    finished(reply);
    if (reply.log && !reply.warningText) close();
  };
  return openSheet(title, (close, { devices }) => {
    if (reply) {
      const { warningText } = reply;
      const lines = warningText ? reply.lines.slice(0, -1) : reply.lines;
      return html`<p class="fact good" role="status">${icon('check')}<b>${t('panel.devices.command.done')}</b></p>
        ${warningText && html`<p class="fact warn">${icon('warning')}${t(warningText)}</p>`}
        ${lines.length > 0 ? html`<pre class="reply">${lines.join('\n')}</pre>` : nothing}
        <div class="sheet-foot actions"><button class="filled" @click=${close}>${t('panel.common.close')}</button></div>`;
    }
    const progress = devices.find((device) => device.address === address)?.runningCommand;
    return html`<form @submit=${submit((entries) => run(entries, close))}>
      ${warning && html`<p class="fact warn">${icon('warning')}${warning}</p>`}
      ${command.fields.map(inputOf)}${progress && progressBar(progress)}
      ${sheetFoot(t('panel.devices.command.send'), nothing, warning ? 'danger' : '')}
    </form>`;
  });
}

export const progressBar = ({ done, total }: { done: number; total: number }): TemplateResult =>
  html`<label class="field">
    <span>${t('panel.devices.command.running')} ${total > 0 ? `${done} / ${total}` : ''}</span>
    <progress max=${total || 1} value=${total > 0 ? done : nothing}></progress>
  </label>`;
