import { type Edit, insert } from '../../text/edits.ts';
import type { Block, Definition } from '../blocks.ts';
import { bodyOf, type Changelog, type Section } from '../model/outline.ts';
import { swapVersion } from '../style/template.ts';
import { type Link, neighbourLinks } from './links.ts';
import { blanksBefore, gap } from './spacing.ts';

/** Writes a section's link definition, and puts it where the file keeps its others. */

/** Where a new definition goes: `underHeading` follows the new heading, and `edits` go elsewhere. */
export interface Placement {
  underHeading: string;
  edits: Edit[];
}

export const NOWHERE: Placement = { underHeading: '', edits: [] };

const isReleaseDefinition = (block: Changelog['blocks'][number] | undefined): boolean =>
  block?.kind === 'definition' && /\d\.\d|^unreleased$/i.test(block.label);

/** A definition spelled as the `model` is: its indentation, its angle brackets, its title and its column. */
export function writeDefinition(
  { text, markup }: Changelog,
  model: Link | undefined,
  label: string,
  url: string,
  version?: string,
): string {
  if (!model?.definition) return markup.definition(label, url);
  const { start, end, url: address, label: old } = model.definition;
  const head = text.slice(start, address.start);
  const [, closing = '', padding = ' '] = /(.?:)([\s<]*)$/.exec(head.slice(head.lastIndexOf(old) + old.length)) ?? [];
  const aligned = /^ {2,}<?$/.test(padding)
    ? padding.trim().padStart(Math.max(padding.trim().length + 1, padding.length + old.length - label.length))
    : padding;
  const [own] = model.section.versions;
  const rest = text.slice(address.end, end).trimEnd();
  const title = own && version ? swapVersion(rest, own, version) : rest.replace(/\s.*/s, '');
  return head.slice(0, head.lastIndexOf(old)) + label + closing + aligned + url + title;
}

/** Whether a section keeps its definition in its own body, and not in a list with the others. */
export function isLocal(log: Changelog, { section, definition }: Link): boolean {
  const index = definition ? log.blocks.indexOf(definition, section.first) : -1;
  if (index < 0 || index >= section.end) return false;
  if (isReleaseDefinition(log.blocks[index - 1]) || isReleaseDefinition(log.blocks[index + 1])) return false;
  const content = log.blocks.slice(index + 1).some(({ kind }) => kind !== 'definition' && kind !== 'html');
  return content;
}

/** Beside another definition in a list, with the gap that the list has. */
function beside(log: Changelog, other: Definition, line: string, side: 'before' | 'after'): Placement {
  const index = log.blocks.indexOf(other);
  const neighbour = [index + 1, index].find(
    (at) => isReleaseDefinition(log.blocks[at]) && isReleaseDefinition(log.blocks[at - 1]),
  );
  const between = gap(log, neighbour === undefined ? 0 : blanksBefore(log, neighbour));
  return {
    underHeading: '',
    edits: [side === 'before' ? insert(other.start, line + between) : insert(other.end, between + line)],
  };
}

/** As a `local` definition stands in its own section: under the heading, or after the entries of `source`. */
function withinSection(
  log: Changelog,
  line: string,
  local: Link,
  source: Section | undefined,
  pending: Link | undefined,
): Placement {
  const index = log.blocks.indexOf(local.definition as Definition);
  if (index === local.section.first + 1) return { underHeading: gap(log, blanksBefore(log, index)) + line, edits: [] };
  const isContent = (block: Block): boolean =>
    block.kind !== 'thematicBreak' && block.kind !== 'html' && block !== pending?.definition;
  const body = source ? bodyOf(log, source).filter(isContent) : [];
  const last = body.at(-1);
  if (!last) return { underHeading: gap(log, 1) + line, edits: [] };
  // The entries may end in definitions of their own.
  const trailing = body[body.findLastIndex(({ kind }) => kind !== 'definition') + 1];
  if (trailing && log.blocks[index + 1]?.kind === 'definition')
    return { underHeading: '', edits: [insert(trailing.start, line + log.eol)] };
  const isJoined =
    trailing !== undefined && (log.blocks[index - 1]?.kind !== 'definition' || blanksBefore(log, index) === 0);
  return { underHeading: '', edits: [insert(last.end, gap(log, isJoined ? 0 : 1) + line)] };
}

function listsOldestFirst(newest: Definition, older: Link | undefined, pending: Link | undefined): boolean {
  if (older?.definition) return older.definition.start < newest.start;
  return (pending?.definition?.start ?? 0) > newest.start;
}

/** Places the definition of a new top section, whose body is that of `source`, if any. `pending` is that one's link. */
export function placeDefinition(
  log: Changelog,
  line: string,
  source: Section | undefined,
  pending: Link | undefined,
): Placement {
  const [model, older] = neighbourLinks(log);
  const local = [model, pending].find((link) => link?.definition && isLocal(log, link));
  const isListed = local !== model && (older !== undefined || !local);
  if (model?.definition && isListed)
    return beside(log, model.definition, line, listsOldestFirst(model.definition, older, pending) ? 'after' : 'before');
  if (local) return withinSection(log, line, local, source, pending);
  return pending?.definition ? beside(log, pending.definition, line, 'after') : NOWHERE;
}
