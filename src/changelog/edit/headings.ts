import { hasDevelopmentLabel, isPrerelease } from '../../version/parts.ts';
import { dateOf } from '../model/dateline.ts';
import { type Changelog, NEAREST, type Section } from '../model/outline.ts';
import { type Filling, fillTemplate, readTemplate, type Template } from '../style/template.ts';
import { wordsOf } from '../style/title.ts';
import { cutOneOffWords, ownWords, separatorOf } from '../style/words.ts';
import { type DateOptions, looksDated, spellDate } from './dates.ts';
import { frame } from './frame.ts';
import { templateOf } from './links.ts';

/** Writes a release's heading in the manner of its neighbours. */

export interface HeadingRequest extends DateOptions, Pick<Filling, 'version' | 'previous' | 'url'> {
  /** In development: `???` stands for the date. */
  undated: boolean;
  /** The pending section that it comes from. */
  own: Section | undefined;
  /** The release's own address, if the file gives it one. */
  address: string | undefined;
}

const isPatch = (version = ''): boolean => /^\d+\.\d+\.[1-9]/.test(version);
const isLinked = ({ url, label }: Template): boolean => (url ?? label) !== undefined;
const depthsOf = (sections: readonly Section[]): number => new Set(sections.map(({ heading }) => heading.depth)).size;

/** The release whose heading the new one copies. A user who gives a date wants one that has a place for it. */
function modelFor(log: Changelog, { version, date, dateFormat }: HeadingRequest): Section | undefined {
  const recent = log.releases.slice(0, NEAREST);
  const like = recent.filter(({ versions }) => isPatch(versions[0]) === isPatch(version));
  const unlike = recent.filter((section) => !like.includes(section));
  // Some files set patch releases a level deeper than the others.
  const byLevel = recent.length > 2 && depthsOf(like) === 1 && depthsOf(unlike) === 1 && depthsOf(recent) === 2;
  const candidates = byLevel ? like : recent;
  const wantsDate =
    (date ?? dateFormat) !== undefined || (candidates[0] && !dateOf(log, candidates[0]) && looksDated(candidates[0]));
  const dated = wantsDate ? candidates.slice(0, 3).find((it) => dateOf(log, it)) : undefined;
  return dated ?? candidates[0];
}

/** Whether a planned heading is in the file's style already, so that only its placeholder need go. */
function fitsAsItIs(own: Template, model: Template | undefined): boolean {
  if (!own.version || !own.placeholder || own.date) return false;
  if (!model) return /[-–—/(|]/.test(separatorOf(own));
  const isAlike = separatorOf(own) === separatorOf(model) || ownWords(own) !== '';
  return model.date !== undefined && isAlike && (isLinked(own) || !isLinked(model));
}

/** With no linked neighbour to copy, the pending heading shows whether releases are linked. */
function linkSyntax({ markup }: Changelog, own: Template | undefined, address: string | undefined): Filling['wrap'] {
  if (own?.url) return address === undefined ? undefined : (version) => markup.link(version, address);
  return own?.label === undefined ? undefined : (version) => markup.link(version);
}

/** The title of a file's first release: Keep a Changelog's, after any words that the pending heading has. */
function firstTitle(log: Changelog, own: Template | undefined, filling: Filling, address: string | undefined): string {
  const prefix = own?.version ? own.title.slice(0, own.version.start + 1).replace(/[[`]|\d$/g, '') : '';
  return fillTemplate(readTemplate(`${prefix}0.0.0 - 2000-01-01`, log.markup), {
    ...filling,
    wrap: linkSyntax(log, own, address),
  });
}

/** The `section`'s title with the new release in its slots, and without the words of its own release. */
function copyTitle(log: Changelog, section: Section, filling: Filling, { own, address }: HeadingRequest): string {
  const model = templateOf(log, section);
  const hasWords = wordsOf(model.masked).some((word) => !/^v?\d/i.test(word));
  const isPeer = (release: Section): boolean =>
    release !== section && isPrerelease(release.versions[0]) === isPrerelease(filling.version);
  const peers = hasWords ? log.releases.slice(0, NEAREST).filter(isPeer).slice(0, 3) : [];
  const cuts = cutOneOffWords(
    model,
    peers.map((it) => templateOf(log, it)),
  );
  // A first release may be unlinked only because it had nothing to be compared with.
  const wraps = log.releases.length === 1 && address !== undefined && !isLinked(model);
  return fillTemplate(
    model,
    { ...filling, wrap: wraps ? linkSyntax(log, own && templateOf(log, own), address) : undefined },
    cuts,
  );
}

/** An undated file gets a date only if the user spells one, and `???` only where the label would read as shipped. */
function lacksDate(
  log: Changelog,
  model: Section,
  title: string,
  { undated, version, dateFormat }: HeadingRequest,
): boolean {
  if (undated) return !hasDevelopmentLabel(version) && !title.includes('???');
  return dateFormat !== undefined && !dateOf(log, model);
}

/** The title of a release that does not keep its pending one. That one's own words, such as a code name, come along. */
function newTitle(
  log: Changelog,
  model: Section | undefined,
  pending: Template | undefined,
  filling: Filling,
  request: HeadingRequest,
): string {
  const copied = model ? copyTitle(log, model, filling, request) : firstTitle(log, pending, filling, request.address);
  const words = pending ? ownWords(pending) : '';
  const title = copied.includes(words.trim()) ? copied : copied + words;
  return model && lacksDate(log, model, title, { ...request, version: filling.version })
    ? `${title} - ${filling.date}`
    : title;
}

/** The new heading, and its title alone. */
export function writeHeading(log: Changelog, request: HeadingRequest): { source: string; title: string } {
  const { own, previous, undated, url } = request;
  const section = modelFor(log, request);
  // Beside a release to copy, a heading with no version has nothing to add.
  const pending = own && (own.versions.length > 0 || !section) ? templateOf(log, own) : undefined;
  // A heading that lists several versions keeps them in their order.
  const version = (own?.versions.includes(request.version) ? own.versions[0] : undefined) ?? request.version;
  const filling = { version, previous, url, date: undated ? '???' : spellDate(log, section, request) };
  if (own && pending && fitsAsItIs(pending, section && templateOf(log, section))) {
    const title = fillTemplate(pending, filling);
    return {
      source: frame(log, (own.heading.underline && section?.heading.underline ? section : own).heading, title),
      title,
    };
  }

  const title = newTitle(log, section, pending, filling, request);
  return { source: frame(log, (section ?? own)?.heading, title), title };
}
