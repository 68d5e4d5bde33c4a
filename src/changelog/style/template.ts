import { applyEdits, contains, type Edit, escapeRegExp, replace, type Span, slice, spanOf } from '../../text/edits.ts';
import type { Markup } from '../markup.ts';
import type { WrittenDate } from './date-reader.ts';
import { ADDRESS, HIDDEN, maskUnseen, readSlots, type WrittenVersion } from './title.ts';

/** A heading's title as its markup reads it: slots for the version, the date and addresses, and literal text between. */
export interface Template {
  title: string;
  masked: string;
  version?: WrittenVersion;
  date?: WrittenDate;
  placeholder?: Span;
  /** The addresses of its inline links. */
  urls: Span[];
  /** The link of its version: an inline address, or the label of a reference. */
  url?: Span;
  label?: string;
}

/** The link syntax in a title, if it has none or the plainest, which is not worth a parse. */
export function plainLinkSyntax(title: string): Pick<Template, 'label'> | undefined {
  const [plain, label] = /^(?:\[([\w.+-]+)\](?= |$))?[^[_`]*$/.exec(title) ?? [];
  return plain === undefined ? undefined : { label };
}

export function readTemplate(title: string, markup: Markup): Template {
  const { links, masked: linkless } = markup.linksIn(title);
  const masked = maskUnseen(linkless);
  const slots = readSlots(masked.replaceAll(ADDRESS, HIDDEN));
  const { version } = slots;
  const names = (link: (typeof links)[number]): boolean =>
    (link.label ?? slice(title, link)).includes(version?.written ?? '');
  const own = links.find((link) => version && contains(link, version)) ?? links.find(names);
  // An address is no slot if it is empty, as generators leave it with no repository, or lies in other hidden text.
  const urls = links.flatMap(({ url }) => (url && masked[url.start] === ADDRESS ? url : []));
  return { title, masked, ...slots, urls, url: own?.url, label: own?.label };
}

/** Puts one version for another, also where an anchor or a tag spells it `1-2-0`, `1_2_0` or `#120`. */
export function swapVersion(text: string, from: string, to: string): string {
  for (const [dot, before] of [
    // An escape such as `%40` may end in a digit.
    ['.', '(?:(?<=%[\\dA-Fa-f]{2})|(?<!\\d\\.?))'],
    ['-', '(?<!\\d)'],
    ['_', '(?<!\\d)'],
    ['', '(?<=#[a-z-]{0,20})'],
  ] as const) {
    const spelled = from.replaceAll('.', dot);
    if (!text.includes(spelled)) continue;
    const pattern = new RegExp(`${before}${escapeRegExp(spelled)}(?!\\.?\\d)`, 'g');
    if (pattern.test(text)) return text.replace(pattern, () => to.replaceAll('.', dot));
  }
  return text;
}

/** What to put in a template's slots. */
export interface Filling {
  version: string;
  /** The release before it, for a title that gives a range. */
  previous?: string;
  date?: string;
  /** The new address for one of the template's. */
  url(old: string, isOwn: boolean): string | undefined;
  /** Puts link syntax around the version. */
  wrap?(version: string): string;
}

/** An anchor or a label may repeat the version or the date. */
function editsInHiddenText({ title, masked, version, date, label }: Template, filling: Filling): Edit[] {
  return Array.from(masked.matchAll(/\ue000+/g), (match) => {
    const old = slice(title, spanOf(match));
    const versioned = version ? swapVersion(old, version.written, filling.version) : old;
    const text = date && filling.date ? versioned.replaceAll(date.text, filling.date) : versioned;
    // A label such as `[3]` cannot be carried on, so the version serves as one.
    const isStuck = text === `[${label}]` && !text.includes(filling.version);
    return replace(spanOf(match), isStuck ? `[${filling.version}]` : text);
  });
}

/** Fills in a template, less the `cuts`. A slot with nothing to fill it stays as it is. */
export function fillTemplate(template: Template, filling: Filling, cuts: readonly Edit[] = []): string {
  const { title, version } = template;
  const dateSlot = template.date ?? template.placeholder;
  const edits: Edit[] = [];
  if (version) {
    const text = slice(title, version).replace(version.written, () => filling.version);
    edits.push(replace(version, filling.wrap?.(text) ?? text));
  }
  const since = version?.since;
  if (since && filling.previous)
    edits.push(replace({ ...since, start: since.end - since.written.length }, filling.previous));
  if (dateSlot && filling.date !== undefined) edits.push(replace(dateSlot, filling.date));
  for (const url of template.urls) {
    const old = slice(title, url);
    edits.push(replace(url, filling.url(old, url === template.url) ?? old));
  }
  edits.push(...editsInHiddenText(template, filling));
  const untouched = ({ start, end }: Span): boolean => !cuts.some((cut) => cut.start < end && start < cut.end);
  return applyEdits(title, [...cuts, ...edits.filter(untouched)]).trim();
}
