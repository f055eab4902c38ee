import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { spanToCelsius, type Unit } from '../../common/temperature.ts';
import { keyOf } from '../cook/series.ts';
import { pitPath, request } from '../core/api.ts';
import { display, number, spanInUnit } from '../core/format.ts';
import { type PitJson, type PresetJson, type ProbeRef, pitName } from '../core/names.ts';
import { parseTemperature } from '../core/parse.ts';
import { t } from '../core/texts.ts';
import { choiceField, FieldError, field, segments, sheetFoot, submit } from '../ui/form.ts';
import { confirmed, redraw } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { changedFields, changing, isSame } from './changes.ts';
import { DegreesDraft } from './degrees.ts';
import { LimitsDraft } from './limits-draft.ts';
import { nameAfter, presetTile } from './preset-tiles.ts';
import { choosable, foodOn, probeOf, probeOptions } from './probes.ts';

const USUAL_MARGIN: Record<Unit, number> = { C: 15, F: 25 };

interface PitDraft {
  name: string;
  presetId: string | null;
  probe: string;
  way: 'limits' | 'setPoint';
  limits: LimitsDraft;
  readonly setPoint: DegreesDraft;
  margin: string;
}

function draftOf(probe: ProbeRef, pit: PitJson | undefined): PitDraft {
  const { name = null, presetId = null, unit = display.unit, low = null, high = null, setPoint = null } = pit ?? {};
  const margin = setPoint === null || high === null ? null : spanInUnit(spanToCelsius(high - setPoint, unit));
  return {
    ...{ name: name ?? '', presetId, probe: keyOf(probe), way: setPoint === null ? 'limits' : 'setPoint' },
    limits: new LimitsDraft({ unit, low, high }),
    setPoint: new DegreesDraft(setPoint, unit),
    margin: number(margin ?? USUAL_MARGIN[display.unit]),
  };
}

/** They are sent together, since each needs the others and their unit. */
function temperaturesOf(draft: PitDraft): object {
  if (draft.way === 'limits') return { ...draft.limits.parse(), setPoint: null };
  const [setPoint, margin] = [draft.setPoint.parse('setPoint'), parseTemperature(draft.margin, draft.setPoint.unit)];
  if (!setPoint) throw new FieldError('setPoint', t('panel.form.missing'));
  if (!margin || margin.value <= 0) throw new FieldError('margin', t('panel.plan.pit.notMargin'));
  const span = spanToCelsius(margin.value, margin.unit) / spanToCelsius(1, setPoint.unit);
  return { unit: setPoint.unit, setPoint: setPoint.value, margin: Number(span.toFixed(2)) };
}

const detailsOf = ({ name, probe }: PitDraft) => ({ name: name.trim() || null, probe: probeOf(probe) });

/** A tap on a preset fills in the limits, which stay open to change. */
export class PitForm {
  readonly #pit: PitJson | undefined;
  readonly #draft: PitDraft;
  readonly #atFirst: PitDraft;

  constructor(probe: ProbeRef, pit?: PitJson) {
    this.#pit = pit;
    this.#draft = draftOf(probe, pit);
    this.#atFirst = draftOf(probe, pit);
  }

  #save(): Promise<unknown> {
    const [draft, atFirst] = [this.#draft, this.#atFirst];
    const [details, temperatures] = [detailsOf(draft), temperaturesOf(draft)];
    const preset = draft.presetId !== atFirst.presetId && { presetId: draft.presetId };
    if (!this.#pit) return request('POST', 'api/v1/cook/pits', { ...details, ...preset, ...temperatures });
    return request('PATCH', pitPath(this.#pit.id), {
      ...changedFields(detailsOf(atFirst), details),
      ...preset,
      ...((preset || !isSame(temperaturesOf(atFirst), temperatures)) && temperatures),
    });
  }

  async #remove(pit: PitJson, close: () => void): Promise<void> {
    const question = t('panel.plan.pit.removeQuestion', { name: pitName(pit) });
    if (await confirmed(question, t('panel.plan.pit.removing'), t('panel.plan.remove')))
      await request('DELETE', pitPath(pit.id)).then(close);
  }

  #presets(presets: readonly PresetJson[]): TemplateResult {
    const draft = this.#draft;
    const before = presets.find(({ id }) => id === draft.presetId);
    const choose = (preset: PresetJson): void => {
      const name = nameAfter(draft.name, before, preset);
      Object.assign(draft, { name, presetId: preset.id, way: 'limits', limits: new LimitsDraft(preset) });
      redraw();
    };
    return html`<div class="tiles" role="group" aria-label=${t('panel.common.pit')}>
      ${presets.filter(({ mode }) => mode === 'range').map((preset) => presetTile(preset, preset === before, () => choose(preset)))}
    </div>`;
  }

  render(close: () => void, state: StateJson): unknown {
    const [draft, pit] = [this.#draft, this.#pit];
    if (pit && !state.cook?.pits.some(({ id }) => id === pit.id))
      return html`<p class="placeholder">${t('panel.plan.gone')}</p>`;
    const ways = (['limits', 'setPoint'] as const).map((way) => [way, t(`panel.plan.pit.${way}`)] as const);
    const free = choosable(state, pit?.id).filter((socket) => !foodOn(state, socket));
    const margin = t('panel.plan.inUnit', { label: t('panel.plan.pit.margin'), unit: `°${draft.setPoint.unit}` });
    return html`<form @submit=${submit(() => this.#save().then(close))}>
      ${this.#presets(state.presets)}
      ${segments(t('panel.plan.pit.way'), ways, draft.way, changing(draft, 'way'))}
      ${
        draft.way === 'limits'
          ? draft.limits.fields()
          : html`<div class="pair">
              ${draft.setPoint.field(t('panel.plan.pit.setPoint'), 'setPoint')}
              ${field(margin, 'margin', draft.margin, { keys: 'decimal', typed: changing(draft, 'margin') })}
            </div>`
      }
      ${field(t('panel.common.name'), 'name', draft.name, { placeholder: t('panel.common.pit'), typed: changing(draft, 'name') })}
      ${pit ? choiceField(t('panel.plan.probe'), probeOptions(state, free), draft.probe, changing(draft, 'probe')) : nothing}
      ${sheetFoot(
        t(state.cook ? 'panel.common.save' : 'panel.common.startCook'),
        pit &&
          html`<button type="button" class="danger" @click=${act(() => this.#remove(pit, close))}>${t('panel.plan.remove')}</button>`,
      )}
    </form>`;
  }
}
