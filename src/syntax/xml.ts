import { SaxesParser } from 'saxes';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import type { Scalar } from './values.ts';

/** An element with no others in it. An empty one that closes itself has the range of its `/>`. */
export interface Element extends Scalar {
  /** Where its parent starts, by which siblings know each other. */
  parent: number;
  isSelfClosing: boolean;
  /** Whether it or its parent applies only under an MSBuild `Condition`. */
  isConditional: boolean;
}

/** The elements whose names are `wanted`. */
export function xmlElements(text: string, wanted: (path: readonly string[]) => boolean): Element[] {
  const parser = new SaxesParser();
  const elements: Element[] = [];
  const path: string[] = [];
  const open: { start: number; isConditional: boolean }[] = [];
  let isLeaf = false;
  parser.on('opentag', ({ name, attributes }) => {
    checkNesting(path.push(name), parser.position);
    open.push({ start: parser.position, isConditional: 'Condition' in attributes });
    isLeaf = true;
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const [own, parent] = [open.pop(), open.at(-1)];
    if (own && isLeaf && wanted(path)) {
      const content = isSelfClosing ? '' : text.slice(own.start, text.lastIndexOf('</', parser.position - 1));
      // A comment beside the value is no part of it.
      const padded = content.replace(/<!--[\s\S]*?-->/g, (comment) => ' '.repeat(comment.length));
      const value = padded.trim();
      const start = isSelfClosing ? own.start - 2 : own.start + padded.length - padded.trimStart().length;
      const end = isSelfClosing ? own.start : start + value.length;
      const isConditional = own.isConditional || parent?.isConditional === true;
      elements.push({ path: [...path], value, start, end, parent: parent?.start ?? 0, isSelfClosing, isConditional });
    }
    isLeaf = false;
    path.pop();
  });
  parser.on('error', ({ message }) => {
    // Maven accepts HTML's named entities, as in a developer's name.
    if (message.includes('undefined entity')) return;
    const reason = message.replace(/^\d+:\d+: |\.$/g, '');
    throw new BumpError('syntax', `is not valid XML (${reason}). Fix it and run again.`, { offset: parser.position });
  });
  parser.write(text).close();
  return elements;
}

/** What to put in an element's range for it to hold this content. */
export function contentFor({ isSelfClosing, path }: Element, content: string): string {
  return !isSelfClosing ? content : content === '' ? '/>' : `>${content}</${path.at(-1)}>`;
}
