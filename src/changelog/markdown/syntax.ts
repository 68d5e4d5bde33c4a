import { htmlBlockNames, htmlRawNames } from 'micromark-util-html-tag-name';

/** How CommonMark's blocks start and end, line by line. Each rule takes a line from its first mark on. */

const BLANK = /^ *$/;
const ATTRIBUTE = `(?: +[a-z_:][\\w.:-]*(?: *= *(?:[^ "'=<>\`]+|'[^']*'|"[^"]*"))?)`;
const LONE_TAG = new RegExp(`^<(?:[a-z][a-z\\d-]*${ATTRIBUTE}{0,99} */?|/[a-z][a-z\\d-]* *)> *$`, 'i');
const HTML: readonly [start: RegExp, end: RegExp][] = [
  [/^<!--/, /-->/],
  [new RegExp(`^<(?:${htmlRawNames.join('|')})(?:[ >]|$)`, 'i'), new RegExp(`</(?:${htmlRawNames.join('|')})>`, 'i')],
  [/^<\?/, /\?>/],
  [/^<![a-z]/i, />/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [new RegExp(`^</?(?:${htmlBlockNames.join('|')})(?: |/?>|$)`, 'i'), BLANK],
];

/** If an HTML block starts here, the pattern of the line that ends it. */
export function htmlEnd(line: string, inParagraph: boolean): RegExp | undefined {
  return HTML.find(([start]) => start.test(line))?.[1] ?? (!inParagraph && LONE_TAG.test(line) ? BLANK : undefined);
}

/** If a code fence opens here, the pattern of the line that closes it. */
export function fenceEnd(line: string): RegExp | undefined {
  const fence = /^(?:`{3,}|~{3,})/.exec(line)?.[0];
  if (!fence || (fence[0] === '`' && line.includes('`', fence.length))) return undefined;
  return new RegExp(`^ {0,3}${fence[0]}{${fence.length},} *$`);
}

export function isRule(line: string): boolean {
  return /^(?:- *- *-[- ]*|\* *\* *\*[* ]*|_ *_ *_[_ ]*)$/.test(line);
}

export function isUnderline(line: string): boolean {
  return /^(?:=+|-+) *$/.test(line);
}

/** The level of an ATX heading, or 0. */
export function atxDepth(line: string): number {
  return /^#{1,6}(?= |$)/.exec(line)?.[0].length ?? 0;
}

/** The length of the list marker that starts here, or 0. Only some markers may interrupt a paragraph. */
export function markerLength(line: string, inParagraph: boolean): number {
  const pattern = inParagraph ? /^(?:[-+*]|1[.)])(?= +[^ ])/ : /^(?:[-+*]|\d{1,9}[.)])(?= |$)/;
  return pattern.exec(line)?.[0].length ?? 0;
}

export function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_, index: number) => {
    const width = 4 - ((index + added) % 4);
    added += width - 1;
    return ' '.repeat(width);
  });
}

/** The length of the YAML or TOML front matter, or 0. A file may also just start with a rule. */
export function frontMatterLength(text: string): number {
  const opening = /^(---|\+\+\+)[ \t]*(?=[\r\n](?:#.*(?!.)|[\r\n]){0,99}(?:["']?[\w-]+["']?[ \t]*[:=]|\1))/.exec(text);
  if (!opening) return 0;
  const closing = opening[1] === '---' ? /[\r\n](?:---|\.\.\.)[ \t]*$/m : /[\r\n]\+\+\+[ \t]*$/m;
  const match = closing.exec(text);
  return match ? match.index + match[0].length : 0;
}
