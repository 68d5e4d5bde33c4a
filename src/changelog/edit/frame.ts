import { usual } from '../../lists.ts';
import { slice } from '../../text/edits.ts';
import { type Heading, titleOf } from '../blocks.ts';
import type { Changelog } from '../model/outline.ts';

const widthOf = (text: string): number => [...text].length;

/** An underline is as long as its title if the file's mostly are, and otherwise of their usual length. */
function lengthFor({ text, releases }: Changelog, model: Heading, title: string): number {
  const others = releases.slice(0, 3).map(({ heading }) => heading);
  const models = (others.includes(model) ? others : [model]).filter(({ underline }) => underline !== undefined);
  const lines = models.map((heading) => ({ line: text.slice(heading.underline, heading.end).trim(), heading }));
  const fitted = lines.filter(({ line, heading }) => line.length === widthOf(slice(text, titleOf(text, heading))));
  return fitted.length * 2 > lines.length ? widthOf(title) : (usual(lines.map(({ line }) => line.length)) ?? 3);
}

/** Puts the marks of the `model` heading around a title. */
export function frame(log: Changelog, model: Heading | undefined, title: string): string {
  if (!model) return log.markup.heading(log, 2, title);
  if (model.underline !== undefined)
    return log.markup.underline(log.text, model, title, lengthFor(log, model, title), log.eol);
  const old = titleOf(log.text, model);
  return log.text.slice(model.start, old.start) + title + log.text.slice(old.end, model.end).trimEnd();
}
