/** What sets one kind of plain text apart from another. */
export interface PlainDialect {
  ending: string;
  /** The marks that open a heading, whose count is its depth: `== 1.2.0` in AsciiDoc and RDoc, `* 1.2.0` in Org. */
  marks: RegExp;
  /** A line that opens a listing, in which nothing is a release, and the line that closes that one. */
  listing: RegExp;
  closes(line: string, opening: string): boolean;
  /** A line that a reader does not see. */
  comment?: RegExp;
}

const isSame = (line: string, opening: string): boolean => line.trim() === opening.trim();

export const TEXT: PlainDialect = {
  ending: '.txt',
  marks: /^(=+|#+) +(?=\S)/,
  listing: /^(```|~~~\w)/,
  closes: (line, opening) => line.startsWith(opening.slice(0, 3)),
  comment: /^<!--.*-->\s*$/,
};

export const DIALECTS: readonly PlainDialect[] = [
  {
    ending: '.adoc',
    marks: /^(=+) +(?=\S)/,
    listing: /^(-{4,}|\.{4,}|\/{4,}|\+{4,}|```)\s*$/,
    closes: isSame,
    comment: /^\/\/|^\[\[.*\]\]\s*$/,
  },
  {
    ending: '.org',
    marks: /^(\*+) +(?=\S)/,
    listing: /^#\+begin_/i,
    closes: (line) => /^#\+end_/i.test(line),
    comment: /^#[+ ]/,
  },
];
