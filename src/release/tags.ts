import type { ReleaseTags } from '../project/evidence.ts';
import { fill } from '../text/template.ts';
import { shorten, spellLike } from '../version/spellings.ts';

/** A version's tag, spelled as the earlier ones are. One that `isExact` keeps its three numbers. */
export function tagNameOf({ template, spelling }: ReleaseTags, version: string, isExact: boolean): string {
  const spelled = spellLike(spelling.isShort && !isExact ? shorten(version) : version, spelling.example);
  return fill(template, { version: spelling.hasUnderscores ? spelled.replaceAll('.', '_') : spelled });
}
