import { LINE_END } from '../../text/lines.ts';

/** If a code fence opens here, the pattern of the line that closes it. */
function fenceEnd(line: string): RegExp | undefined {
  const fence = /^(?:`{3,}|~{3,})/.exec(line)?.[0];
  if (!fence || (fence[0] === '`' && line.includes('`', fence.length))) return undefined;
  return new RegExp(`^ {0,3}${fence[0]}{${fence.length},} *$`);
}

/** Escapes the mark with which a line would start a block of its own. Inline Markdown stays as it is. */
function escapeLine(line: string): string {
  const text = line.trimStart();
  const startsBlock =
    /^(?:#{1,6}(?:\s|$)|>|[-+*](?:\s|$)|[-=*_][-=*_\s]*$|```[^`]*$|~~~|<(?![a-z][\w+.-]+:\S*>)|\[(?:[^\]\\]|\\.)*(?:\]:|\\?$))/i;
  return startsBlock.test(text) ? `\\${text}` : text.replace(/^(\d{1,9})([.)](?:\s|$))/, '$1\\$2');
}

/** A fence behind a tab would be code itself, once the item has indented it. */
const codeLine = (line: string): string => (/^\s*\t\s*(```|~~~)/.test(line) ? line.trimStart() : line);

/** Turns any text into one list item under `marker`, such as `"- "`. A closed code fence stays a code block. */
export function listItem(text: string, marker: string, eol: string): string {
  const lines = text.trim().split(LINE_END);
  const indent = marker.replace(/[^\t]/g, ' ');
  let fenceCloses = -1;
  return lines
    .map((line, index) => {
      const closer = index > 0 && index > fenceCloses ? fenceEnd(line) : undefined;
      if (closer) fenceCloses = lines.findIndex((other, at) => at > index && closer.test(other.replaceAll('\t', ' ')));
      const content = index <= fenceCloses ? codeLine(line) : escapeLine(line);
      return content === '' ? '' : (index === 0 ? marker : indent) + content;
    })
    .join(eol);
}
