import { spanOf } from '../text/edits.ts';
import { LANGUAGES, type Language } from './languages.ts';
import { type Declared, versionWithin } from './values.ts';

// A name such as `VERSION` or `__version_info__` that is given a value.
const ASSIGNED = /(?<![\w-])_{0,2}version(?:_info)?_{0,2}[ \t]*(?::[^=\r\n]{0,60})?=(?![=~>])/i;

/** Hides comments and what strings hold, keeping every offset, so that no shape matches inside them. */
export function codeOnly(text: string, { comment, string }: Language): string {
  const token = new RegExp(`(${comment.source})|${string.source}`, 'g');
  // Joined as it goes, since a replace() would hold every match at once.
  const done: string[] = [];
  const pieces: string[] = [];
  let end = 0;
  for (const { 0: match, 1: isComment, index } of text.matchAll(token)) {
    if (isComment === undefined && /^.\w*.?$/.test(match)) continue;
    const blanked =
      isComment === undefined
        ? match.charAt(0) + '_'.repeat(match.length - 2) + match.slice(-1)
        : ' '.repeat(match.length);
    pieces.push(text.slice(end, index), blanked);
    if (pieces.length > 10_000) done.push(pieces.splice(0).join(''));
    end = index + match.length;
  }
  return [...done, ...pieces, text.slice(end)].join('');
}

/** The declarations in a source, by the first of these shapes that it has. The default is those of its language. */
export function readSource(text: string, name: keyof typeof LANGUAGES, shapes?: readonly RegExp[]): Declared {
  const language: Language = LANGUAGES[name];
  const code = codeOnly(text, language);
  const foreign = language.foreign ? [...text.matchAll(language.foreign)].map((match) => spanOf(match)) : [];
  for (const shape of shapes ?? language.shapes) {
    const matches = [...code.matchAll(new RegExp(shape, `${shape.flags}dg`))];
    const declarations = matches.flatMap((match) => versionWithin(text, spanOf(match, 'value')));
    if (declarations.length > 0) return { declarations, foreign };
  }
  return { declarations: [], foreign, unclear: ASSIGNED.exec(code)?.index };
}
