import { msg } from '../../locales/message.ts';
import type { Entry } from './entry.ts';
import { likelyMeant } from './spelling.ts';

/** Without one of these the bridge would connect to devices that the user meant to keep it from. */
const ACCESS_LISTS = ['ble', 'ble.whitelist', 'ble.blacklist'];

function groupedBy<Key>(places: readonly Entry[], keyOf: (place: Entry) => Key): Map<Key, Entry[]> {
  const groups = new Map<Key, Entry[]>();
  for (const place of places) {
    const group = groups.get(keyOf(place));
    if (group) group.push(place);
    else groups.set(keyOf(place), [place]);
  }
  return groups;
}

/** Reports each key that was not read, with the place or the spelling that was most likely meant. */
export function reportUnknownKeys(root: Entry): void {
  const bySection = groupedBy(root.places, ({ parent }) => parent);
  const byKey = groupedBy(root.places, ({ key }) => key);
  for (const unknown of [...bySection.keys()].flatMap((section) => section?.unknownKeys() ?? [])) {
    const siblings = bySection.get(unknown.parent) ?? [];
    const spelling = likelyMeant(
      unknown.key,
      siblings.map(({ key }) => key),
    );
    const namesakes = byKey.get(unknown.key) ?? [];
    const topSection = unknown.path.split('.')[0];
    const meant =
      siblings.find(({ key }) => key === spelling) ??
      namesakes.find(({ path }) => path.startsWith(`${topSection}.`)) ??
      namesakes[0];
    if (!meant) {
      unknown.warn(msg('bridge.config.problem.unknownKey'), msg('bridge.config.fix.ignored'));
      continue;
    }
    const section = meant.parent?.path;
    const move = section ? msg('bridge.config.fix.moveInto', { section }) : msg('bridge.config.fix.moveToTop');
    const fix = spelling ? msg('bridge.config.fix.write', { word: spelling }) : move;
    const problem = spelling ? 'unknownKey' : 'misplaced';
    if (ACCESS_LISTS.includes(meant.path) && !meant.exists) unknown.fail(msg(`bridge.config.problem.${problem}`), fix);
    unknown.warn(msg(`bridge.config.problem.${problem}Ignored`), fix);
  }
}
