import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BumpError } from '../error.ts';
import { run } from '../git/process.ts';
import { git } from '../git/run.ts';

/** Lets the user edit a text in git's editor. Gives the file, which lasts until the program ends. */
export async function editInFile(text: string, root: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'bump-notes-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'NOTES.md');
  writeFileSync(path, text);
  const editor = await git(root, ['var', 'GIT_EDITOR']);
  // The setting is a line for the shell, such as `code --wait`. The path reaches it as a variable, and so stays text.
  const argument = process.platform === 'win32' ? '"%BUMP_NOTES_FILE%"' : '"$BUMP_NOTES_FILE"';
  const { ok, ending } = await run(`${editor} ${argument}`, [], {
    cwd: root,
    shell: true,
    env: { BUMP_NOTES_FILE: path },
  });
  if (ok) return path;
  throw new BumpError(
    'exec-failed',
    `the editor failed (${ending}), so nothing was changed. Choose one with \`git config core.editor\`.`,
  );
}
