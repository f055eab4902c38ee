import { ApiError } from './api.ts';
import { lookUp, t } from './texts.ts';

/** A field that has no label is not named at all. */
const fieldLabel = (error: unknown): string | undefined =>
  error instanceof ApiError && error.field ? lookUp(`field.${error.field}`) : undefined;

/** Led by the label of the field that is at fault, if one is. */
export function errorText(error: unknown, label = fieldLabel(error)): string {
  const text = error instanceof Error ? error.message : String(error);
  return label ? t('panel.common.labelled', { label, text }) : text;
}
