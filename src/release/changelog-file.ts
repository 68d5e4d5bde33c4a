import { lstatSync } from 'node:fs';
import { resolve } from 'node:path';
import { addEntry, newChangelog, notesOf, readChangelog, sectionNamed, yank } from '../changelog/index.ts';
import type { Changelog } from '../changelog/model/outline.ts';
import { createReader, type TextFile } from '../disk/read.ts';
import type { FileChange } from '../disk/write.ts';
import { BumpError, type Notice } from '../error.ts';
import { encode } from '../text/encoding.ts';
import { inFile } from '../text/lines.ts';
import { changeOf } from './changes.ts';
import { findChangelog } from './discover.ts';
import { resolveChangelog } from './targets.ts';

/** The work on a changelog between releases. `path` is the user's choice of file, if any. */

async function withChangelog<T>(path: string | undefined, work: (log: Changelog, file: TextFile) => T): Promise<T> {
  const reader = createReader(process.cwd());
  const file = reader.read(await resolveChangelog(path, reader));
  return inFile(file, () => work(readChangelog(file.text), file));
}

export function readNotes(
  path: string | undefined,
  name: string | undefined,
): Promise<{ version: string | null; notes: string }> {
  return withChangelog(path, (log) => {
    const section = sectionNamed(log, name);
    return { version: section.versions[0] ?? null, notes: notesOf(log, section) };
  });
}

export function planAdd(path: string | undefined, category: string, text: string): Promise<FileChange[]> {
  return withChangelog(path, (log, file) => {
    // Refused here, and not at the write, if the file's encoding cannot hold it.
    encode(category + text, file.encoding);
    return changeOf(file, addEntry(log, category, text));
  });
}

export function planYank(path: string | undefined, version: string): Promise<FileChange[]> {
  return withChangelog(path, (log, file) => changeOf(file, yank(log, version)));
}

async function remoteAddress(cwd: string): Promise<string | undefined> {
  const { ask, findRoot, remoteOf } = await import('../git/repository.ts');
  const root = await findRoot(cwd);
  const remote = root && (await remoteOf(root, undefined));
  return root && remote ? ask(root, ['remote', 'get-url', '--', remote]) : undefined;
}

export async function planInit(path: string | undefined): Promise<{ files: FileChange[]; notices: Notice[] }> {
  const reader = createReader(process.cwd());
  const realPath = resolve(path ?? findChangelog(reader.cwd, reader) ?? 'CHANGELOG.md');
  if (lstatSync(realPath, { throwIfNoEntry: false })) {
    throw new BumpError('exists', 'is already there, and is left as it is. Add to it with `bump add`.', {
      file: reader.show(realPath),
    });
  }
  const notices: Notice[] = [];
  const remote = await remoteAddress(reader.cwd).catch((error: Error) => {
    notices.push({ level: 'warning', message: `the changelog gets no link: ${error.message}` });
    return undefined;
  });
  return {
    files: [{ path: reader.show(realPath), realPath, encoding: 'utf-8', before: null, after: newChangelog(remote) }],
    notices,
  };
}
