import type { Span } from '../text/edits.ts';
import type { Block, Heading } from './blocks.ts';
import type { Abridger } from './markdown/abridge.ts';

/** A link in a heading's title: inline with its address, or by a label. */
export interface TitleLink extends Span {
  url?: Span;
  label?: string;
}

/** All that differs between markups. The model, the learning of style and the edits are the same for each. */
export interface Markup {
  /** The ending of its files, such as `.md`. */
  ending: string;
  /** Whether a project's changelog that would be refused is only left with a warning. Markdown's stops the run. */
  isOptional: boolean;
  /** Whether its releases are told only by the shape of their lines, and not by a heading's marks. */
  isPlainText: boolean;
  /** Whether a link may name a label that nothing defines. */
  allowsUndefinedLabels: boolean;
  /** A reader need not take the abridger's offer to pass over old history. */
  split(text: string, abridger?: Abridger): Block[];
  /** A code block or a comment that is never closed, and so hides the rest of the text. */
  unclosed?(text: string, blocks: readonly Block[]): Span | undefined;
  /** Whether a heading or a list item that starts so may follow other text with no blank line between. */
  interrupts(source: string): boolean;
  /** A list item's marker with the spaces around it, such as `"- "`. */
  markerOf(item: string): string | undefined;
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
