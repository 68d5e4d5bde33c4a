import { BumpError } from '../error.ts';
import { slice } from '../text/edits.ts';
import { isPrerelease } from '../version/parts.ts';
import { templateOf } from './links.ts';
import { type Heading, titleOf } from './markdown/blocks.ts';
import type { Changelog, Section } from './outline.ts';
import { formatDate, ISO_FORMAT, parseDateFormat, parseDay } from './style/date-format.ts';
import { learnDateFormat } from './style/date-learner.ts';
import type { WrittenDate } from './style/date-reader.ts';
import { type Filling, fillTemplate, readTemplate, type Template } from './style/template.ts';
import { readSlots, wordsOf } from './style/title.ts';
import { cutOneOffWords, ownWords, separatorOf } from './style/words.ts';

/** Writes a release's heading in the manner of its neighbours. */

export interface DateOptions {
  /** The release date as `YYYY-MM-DD`. The default is today's local date. */
  date?: string;
  /** How to spell it, as in `DD/MM/YYYY`. The default is learned from the file. */
  dateFormat?: string;
}

const isPatch = (version = ''): boolean => /^\d+\.\d+\.[1-9]/.test(version);
const isDated = ({ masked }: Section): boolean => readSlots(masked).date !== undefined;

/** The release whose heading the new one copies. */
function modelFor(log: Changelog, version: string, wantsDate: boolean): Section | undefined {
  const recent = log.releases.slice(0, 10);
  const [like, unlike] = [true, false].map((same) =>
    recent.filter(({ versions }) => (isPatch(versions[0]) === isPatch(version)) === same),
  );
  const depthsOf = (sections: Section[] = []) => new Set(sections.map(({ heading }) => heading.depth));
  // Some files set patch releases a level deeper than the others.
  const byLevel =
    depthsOf(like).size === 1 &&
    depthsOf(unlike).size === 1 &&
    depthsOf(recent.slice(0, -1)).size === 2 &&
    recent.length > 3;
  const candidates = (byLevel ? like : undefined) ?? recent;
  return (wantsDate ? candidates.slice(0, 3).find(isDated) : undefined) ?? candidates[0];
}

function* datesOf(log: Changelog): Generator<WrittenDate> {
  for (const { masked } of log.releases) {
    const { date } = readSlots(masked);
    if (date) yield date;
  }
}

function spellDate(log: Changelog, model: Section | undefined, { date, dateFormat }: DateOptions): string {
  const nearest = model && readSlots(model.masked).date;
  const learned = () => (nearest ? learnDateFormat(nearest, () => datesOf(log), model.heading.start) : ISO_FORMAT);
  return formatDate(parseDay(date), dateFormat === undefined ? learned() : parseDateFormat(dateFormat));
}

/** Puts the marks of the `model` heading around a title. */
export function frame({ text, eol }: Changelog, model: Heading | undefined, title: string): string {
  if (!model) return `## ${title}`;
  const old = titleOf(text, model);
  if (model.underline === undefined)
    return text.slice(model.start, old.start) + title + text.slice(old.end, model.end).trimEnd();
  const underline = text.slice(model.underline, model.end).trim();
  const fitted = [...slice(text, old)].length === underline.length;
  return title + eol + (fitted ? underline.charAt(0).repeat([...title].length) : underline);
}

/** What a new heading is made of. */
export interface HeadingRequest extends DateOptions, Pick<Filling, 'version' | 'url'> {
  /** In development: `???` stands for the date. */
  undated: boolean;
  /** The pending section that it comes from. */
  own: Section | undefined;
  /** The release's own address, if the file gives it one. */
  address: string | undefined;
}

/** Whether a planned heading is in the file's style already, so that only its placeholder need go. */
function fitsAsItIs(own: Template, model: Template | undefined): boolean {
  if (!own.version || !own.placeholder || own.date) return false;
  if (!model) return /[-–—/(|]/.test(separatorOf(own));
  const linked = (it: Template): boolean => (it.url ?? it.label) !== undefined;
  return (
    model.date !== undefined &&
    (linked(own) || !linked(model)) &&
    (separatorOf(own) === separatorOf(model) || ownWords(own) !== '')
  );
}

/** A first release has no neighbour to show that releases are linked, but the pending heading may. */
function linkSyntax(own: Template | undefined, address: string | undefined): Filling['wrap'] {
  if (own?.url) return address === undefined ? undefined : (version) => `[${version}](${address})`;
  return own?.label === undefined ? undefined : (version) => `[${version}]`;
}

/** The new heading, and its title alone. */
export function writeHeading(log: Changelog, request: HeadingRequest): { source: string; title: string } {
  const { version, own, undated, address } = request;
  const section = modelFor(log, version, (request.date ?? request.dateFormat) !== undefined);
  const model = section && templateOf(log, section);
  const ownTemplate = own && templateOf(log, own);
  const filling = { version, url: request.url, date: undated ? '???' : spellDate(log, section, request) };
  if (own && ownTemplate && fitsAsItIs(ownTemplate, model)) {
    const title = fillTemplate(ownTemplate, filling);
    return {
      source: frame(
        log,
        (own.heading.underline !== undefined && section?.heading.underline ? section : own).heading,
        title,
      ),
      title,
    };
  }

  const peers = log.releases
    .slice(0, 20)
    .filter((it) => it !== section && isPrerelease(it.versions[0]) === isPrerelease(version));
  const hasWords = model !== undefined && wordsOf(model.masked).some((word) => !/^v?\d/i.test(word));
  const cuts = hasWords
    ? cutOneOffWords(
        model,
        peers.slice(0, 2).map((it) => templateOf(log, it)),
      )
    : [];
  const isFirst = !model || (log.releases.length === 1 && address !== undefined && !model.masked.includes('['));
  const prefix = ownTemplate?.version
    ? ownTemplate.title.slice(0, ownTemplate.version.start + 1).replace(/\[|\d$/g, '')
    : '';
  const template = model ?? readTemplate(`${prefix}0.0.0 - 2000-01-01`);
  let title = fillTemplate(
    template,
    { ...filling, wrap: isFirst ? linkSyntax(ownTemplate, address) : undefined },
    cuts,
  );

  const words = ownTemplate ? ownWords(ownTemplate) : '';
  if (!title.includes(words.trim())) title += words;
  if (!template.date && request.dateFormat !== undefined && !undated) title += ` - ${filling.date}`;
  else if (
    !template.date &&
    section &&
    !undated &&
    /\b(19|20)\d\d\b/.test(template.masked.replace(template.version?.written ?? '', '')) &&
    cuts.length > 0 &&
    peers.slice(0, 1).every(({ masked }) => /\b(19|20)\d\d\b/.test(masked) && !readSlots(masked).date)
  ) {
    const message = 'the date in this heading is spelled in an unknown way. Give the spelling with --date-format.';
    throw new BumpError('ambiguous-date', message, { offset: section.heading.start });
  }
  return { source: frame(log, (section ?? own)?.heading, title), title };
}
