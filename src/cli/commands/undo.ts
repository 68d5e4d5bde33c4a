import { undo as undoLastRun } from '../../apply/undo.ts';
import { withTurn } from '../../disk/turn.ts';
import { type FileChange, inverseOf } from '../../disk/write.ts';
import { pathFrom } from '../../text/paths.ts';
import { printDiff } from '../diff.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, report, STDOUT, tell } from '../output.ts';
import { abortOnSignal } from '../signals.ts';

export async function undo({ options: { dryRun = false, json, quiet } }: Invocation): Promise<void> {
  // Once begun, it is not cut off.
  abortOnSignal();
  const { notices, files, ...undone } = await withTurn((turn) => undoLastRun(process.cwd(), dryRun, turn));
  const { commit, tags, branch } = undone;
  const paths = files.map(({ realPath }: FileChange) => pathFrom(process.cwd(), realPath));
  const lines = [
    ...tags.map((name) => `the tag ${name}`),
    ...(commit ? [`the commit ${commit.slice(0, 7)}`] : []),
    ...(branch ? [`the branch ${branch}`] : []),
    ...paths,
  ];
  report(notices, false);
  if (!quiet) tell(lines.map((line) => `${dryRun ? 'would take' : 'took'} back ${line}`));
  if (json) printJson({ ...undone, files: paths, dryRun });
  else if (dryRun) printDiff(STDOUT, files.map(inverseOf));
}
