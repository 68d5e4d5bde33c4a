import { spanOf } from '../text/edits.ts';
import { type Rewriter, wholeValue } from './values.ts';

const SECTION_OR_VERSION = /^(?:\[(?<section>[^\]\r\n]*)\]|version[ \t]*[=:](?<value>.*))/dgim;

/** setup.cfg: `version` under `[metadata]`, unless it is read from elsewhere with `attr:` or `file:`. */
export const setupCfg: Rewriter = (text) => {
  let section: string | undefined;
  const declarations = [];
  for (const match of text.matchAll(SECTION_OR_VERSION)) {
    section = match.groups?.section ?? section;
    const value = match.groups?.value;
    if (section === 'metadata' && value !== undefined && !/^\s*(attr|file):/.test(value)) {
      declarations.push(wholeValue(text, spanOf(match, 'value')));
    }
  }
  return { declarations };
};
