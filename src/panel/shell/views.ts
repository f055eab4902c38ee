import type { StateJson } from '../../api/views/state.ts';
import { view as cookView } from '../cook/cook-view.ts';
import type { IconName } from '../ui/icons.ts';

export interface ViewModule {
  /** `detail` is what follows the view's path in the address, as the id in `#/history/<id>`. */
  view(detail: string | null): unknown;
}

export interface View {
  readonly path: string;
  readonly title: { readonly en: string; readonly de: string };
  readonly icon: IconName;
  load(): Promise<ViewModule>;
  /** Whether it has a tab. By default it has. */
  offered?(state: StateJson): boolean;
}

export const COOK_VIEW: View = {
  path: '',
  title: { en: 'Cook', de: 'Grillen' },
  icon: 'flame',
  load: async () => ({ view: cookView }),
};

/** The tabs, in order. All but the first are fetched when they are first opened. */
export const VIEWS: readonly View[] = [
  COOK_VIEW,
  {
    path: 'history',
    title: { en: 'History', de: 'Verlauf' },
    icon: 'history',
    load: () => import('../history/history-view.ts'),
  },
  {
    path: 'devices',
    title: { en: 'Devices', de: 'Geräte' },
    icon: 'thermometer',
    load: () => import('../devices/devices-view.ts'),
  },
  {
    path: 'bridge',
    title: { en: 'Bridge', de: 'Bridge' },
    icon: 'bluetooth',
    load: () => import('../bridge/bridge-view.ts'),
    offered: ({ health }) => health.bridge.state !== 'off',
  },
  {
    path: 'settings',
    title: { en: 'Settings', de: 'Einstellungen' },
    icon: 'settings',
    load: () => import('../settings/settings-view.ts'),
  },
];
