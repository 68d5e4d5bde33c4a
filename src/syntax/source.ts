import { spanOf } from '../text/edits.ts';
import { LANGUAGES, type Language } from './languages.ts';
import { type Rewriter, versionWithin } from './values.ts';

/** Hides comments and what strings hold, keeping every offset, so that no shape matches inside them. */
function codeOnly(text: string, { comment, string }: Language): string {
  const token = new RegExp(`(${comment.source})|${string.source}`, 'g');
  return text.replace(token, (match, isComment: string | undefined) => {
    if (isComment !== undefined) return ' '.repeat(match.length);
    return /^.\w*.?$/.test(match) ? match : match.charAt(0) + '_'.repeat(match.length - 2) + match.slice(-1);
  });
}

/** The rewriter for a row of the language table. */
export function source(name: keyof typeof LANGUAGES): Rewriter {
  const language: Language = LANGUAGES[name];
  return (text) => {
    const code = codeOnly(text, language);
    for (const shape of language.shapes) {
      const matches = [...code.matchAll(new RegExp(shape, `${shape.flags}dg`))];
      const declarations = matches.flatMap((match) => versionWithin(text, spanOf(match, 'value')));
      if (declarations.length > 0) return { declarations };
    }
    return { declarations: [] };
  };
}
