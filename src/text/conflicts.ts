import { BumpError } from '../error.ts';

const FENCE_OR_MARKER = /^(?: {0,3}(`{3,}(?!.*`)|~{3,})(.*)|<{7}(?: .*)?|>{7} [^>\r\n].*)$/gm;

/** Refuses a text with the markers of a merge conflict. An example of them in a fenced code block is none. */
export function checkConflicts(text: string): void {
  if (!text.includes('<<<<<<<') && !text.includes('>>>>>>> ')) return;
  let fence = '';
  let hidden: number | undefined;
  const refuse = (offset: number): never => {
    throw new BumpError('syntax', 'has the markers of a merge conflict. Resolve it and run again.', { offset });
  };
  for (const { 1: mark, 2: info, index } of text.matchAll(FENCE_OR_MARKER)) {
    if (mark === undefined) hidden ??= fence ? index : refuse(index);
    else if (!fence) fence = mark;
    else if (mark.startsWith(fence) && !info?.trim()) [fence, hidden] = ['', undefined];
  }
  // A fence that never closes was none.
  if (hidden !== undefined) refuse(hidden);
}
