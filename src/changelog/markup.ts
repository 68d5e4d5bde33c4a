import type { Span } from '../text/edits.ts';
import type { Block, Heading } from './blocks.ts';
import type { Abridger } from './markdown/abridge.ts';
import { MARKDOWN } from './markdown/index.ts';
import { RST } from './rst/index.ts';

/** A link in a heading's title: inline with its address, or by a label. */
export interface TitleLink extends Span {
  url?: Span;
  label?: string;
}

/** All that differs between markups. The model, the learning of style and the edits are the same for each. */
export interface Markup {
  /** A reader need not take the abridger's offer to pass over old history. */
  split(text: string, abridger?: Abridger): Block[];
  /** A title's links, and the title with what a reader does not see of them hidden. */
  linksIn(title: string): { masked: string; links: TitleLink[] };
  /** The labels that a block refers to. */
  labelsIn(source: string): string[];
  /** A link to an address or, with none, to the label that is its text. */
  link(text: string, url?: string): string;
  definition(label: string, url: string): string;
  /** A heading of this depth, in a text that has none to copy. */
  heading(log: { text: string; eol: string; blocks: readonly Block[] }, depth: number, title: string): string;
  /** A title between the lines of the `model`, where `length` is what the file's habit asks for. */
  underline(text: string, model: Heading, title: string, length: number, eol: string): string;
  /** Turns any text into one list item under `marker`, such as `"- "`. */
  item(text: string, marker: string, eol: string): string;
  /** Makes one line of plain words, with perhaps `code` in it, mean just that. */
  plain(text: string): string;
}

/** The markup of a file by its name. */
export const markupOf = (name: string): Markup => (/\.rst$/i.test(name) ? RST : MARKDOWN);
