import { lstatSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { newChangelog } from '../changelog/init.ts';
import { markupOf } from '../changelog/markups.ts';
import { webAddress } from '../changelog/style/forges.ts';
import { changelogPaths } from '../discover/changelogs.ts';
import { openDisk } from '../disk/tree.ts';
import { BumpError, type Notice } from '../error.ts';
import { remoteOf, withRealHost } from '../git/remote.ts';
import { ask, currentBranch, findRoot } from '../git/run.ts';
import { type ChangelogChoice, type ChangelogWork, creationOf, openChosen } from './changelog.ts';
import { withHistory } from './history.ts';

/** Starts a changelog. */

async function remoteAddress(cwd: string): Promise<string | undefined> {
  const root = await findRoot(cwd);
  const remote = root && (await remoteOf(root, undefined));
  const address = root && remote && (await ask(root, ['remote', 'get-url', '--', remote]));
  const real = address ? await withRealHost(address, cwd) : undefined;
  return root && real && webAddress(real, (await currentBranch(root))?.replace('refs/heads/', ''));
}

export async function planInit(choice: ChangelogChoice & { fromCommits?: boolean }): Promise<ChangelogWork> {
  const disk = openDisk(process.cwd());
  const project = choice.package || choice.fromCommits ? await openChosen({ package: choice.package }) : undefined;
  const folder = (choice.package && project?.groups[0]?.packages[0].folder) || disk.cwd;
  const realPath = resolve(
    disk.cwd,
    choice.file ?? changelogPaths(folder, disk).next().value ?? join(folder, 'CHANGELOG.md'),
  );
  const path = disk.show(realPath);
  if (lstatSync(realPath, { throwIfNoEntry: false }))
    throw new BumpError('exists', 'is already there, and is left as it is. Add to it with `bump add`.', { file: path });
  const notices: Notice[] = [];
  const remote = await remoteAddress(disk.cwd).catch((error: Error) => {
    notices.push({ level: 'warning', message: `the changelog gets no link: ${error.message}` });
    return undefined;
  });
  const blank = newChangelog(remote, /\.rst$/i.test(path));
  const text = project && choice.fromCommits ? await withHistory(blank, markupOf(path, blank), project, remote) : blank;
  return { files: creationOf(realPath, text, 'created', disk), notices };
}
