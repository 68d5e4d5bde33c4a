import { structuredPatch } from 'diff';

// Comparing takes time with the square of the lines that differ; past this many, the whole file is one hunk.
const MAX_CHANGED_LINES = 1000;

/** A file name as git reads it in a patch. */
function header(sign: string, name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  const escaped = bytes.replace(
    /[^ -~\x80-\xff]|["\\]/g,
    (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return `${sign} ${escaped === bytes ? bytes : `"${escaped}"`}${name.includes(' ') ? '\t' : ''}\n`;
}

function wholeFileHunk(before: string, after: string): string {
  const side = (sign: string, text: string): { range: string; body: string } => {
    const lines = text.split('\n');
    const complete = lines.at(-1) === '';
    if (complete) lines.pop();
    const body = lines.map((line) => `${sign}${line}\n`).join('') + (complete ? '' : '\\ No newline at end of file\n');
    return { range: `${sign}${Math.min(1, lines.length)},${lines.length}`, body };
  };
  const [old, fresh] = [side('-', before), side('+', after)];
  return `@@ ${old.range} ${fresh.range} @@\n${old.body}${fresh.body}`;
}

/** A unified diff that `git apply` accepts. It is made of the file's own bytes, so every encoding applies. */
export function unifiedDiff(path: string, before: Buffer | undefined, after: Buffer | undefined): Buffer {
  const [old, fresh] = [before?.toString('latin1') ?? '', after?.toString('latin1') ?? ''];
  const patch =
    old && fresh && structuredPatch('', '', old, fresh, '', '', { context: 3, maxEditLength: MAX_CHANGED_LINES });
  const hunks = patch
    ? patch.hunks.map(
        (hunk) =>
          `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@\n${hunk.lines.join('\n')}\n`,
      )
    : [wholeFileHunk(old, fresh)];
  return Buffer.from(
    header('---', before ? `a/${path}` : '/dev/null') +
      header('+++', after ? `b/${path}` : '/dev/null') +
      hunks.join(''),
    'latin1',
  );
}
