import { Refusal } from '../common/errors.ts';
import { type Message, msg } from '../locales/message.ts';
import { MOST_FILES } from './limits.ts';
import { chunksOf, headOf, type Source } from './source.ts';

const MOST_HEADER_BYTES = 8192;

const malformed = (what: Message): Refusal => new Refusal('invalid_payload', what, 'body');

/** Where each boundary line starts, with the line end before it. The first needs none. */
function boundariesIn(body: Source, mark: Buffer): number[] {
  const found: number[] = [];
  let [carried, offset]: [Buffer, number] = [Buffer.from('\r\n'), body.start - 2];
  for (const chunk of chunksOf(body)) {
    const bytes = Buffer.concat([carried, chunk]);
    for (let at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, at + 1)) {
      if (found.push(offset + at) > MOST_FILES + 1)
        throw malformed(msg('import.upload.tooManyFiles', { max: MOST_FILES }));
    }
    carried = bytes.subarray(Math.max(0, bytes.length - mark.length + 1));
    offset += bytes.length - carried.length;
  }
  return found;
}

/** The last part of a path, with nothing in it that could break a line of a log. */
export const cleanFileName = (name: string): string =>
  name
    .replace(/^.*[\\/]/s, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim() || 'upload';

/** The files of a `multipart/form-data` body, as ranges of it. Fields that are not files are passed over. */
export function filesOfForm(body: Source, contentType: string): Source[] {
  const [, inQuotes, bare] = /;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(contentType) ?? [];
  if (!inQuotes && !bare) throw malformed(msg('import.upload.noBoundary'));
  const mark = Buffer.from(`\r\n--${inQuotes ?? bare}`);
  const boundaries = boundariesIn(body, mark);
  const last = boundaries.at(-1);
  if (last === undefined || headOf({ ...body, start: last + mark.length }, 2).toString() !== '--')
    throw malformed(msg('import.upload.truncated'));

  return boundaries.slice(1).flatMap((end, place) => {
    const start = (boundaries[place] ?? 0) + mark.length;
    const head = headOf({ ...body, start, end }, MOST_HEADER_BYTES);
    const length = head.indexOf('\r\n\r\n');
    if (length < 0) throw malformed(msg('import.upload.badPart'));
    const [, escaped, token] = /;\s*filename=(?:"([^"]*)"|([^\s;]+))/i.exec(head.toString('utf8', 0, length)) ?? [];
    const name = escaped?.replace(/%22|%0[AD]/g, decodeURIComponent) ?? token;
    return name === undefined ? [] : { ...body, name: cleanFileName(name), start: start + length + 4, end };
  });
}
