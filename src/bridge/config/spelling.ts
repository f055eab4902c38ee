import { distance } from 'fastest-levenshtein';

/** The known word that `written` is most likely a typo for. Two swapped letters count as two edits. */
export function likelyMeant(written: string, known: readonly string[]): string | undefined {
  const bare = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');
  const maxEdits = written.length > 5 ? 2 : written.length > 3 ? 1 : 0;
  return known
    .map((word) => ({ word, edits: distance(bare(written), bare(word)) }))
    .filter(({ edits }) => edits <= maxEdits)
    .sort((a, b) => a.edits - b.edits)[0]?.word;
}
