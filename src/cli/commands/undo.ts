import { undo as undoLastRun } from '../../apply/undo.ts';
import { withTurn } from '../../disk/turn.ts';
import { inverseOf } from '../../disk/write.ts';
import { note } from '../../error.ts';
import { pathFrom } from '../../text/paths.ts';
import { printDiff } from '../diff.ts';
import type { Invocation } from '../invocation.ts';
import { printJson, report, STDOUT, tell } from '../output.ts';
import { abortOnSignal } from '../signals.ts';
import { firstLines } from '../summary.ts';

export async function undo({ options: { dryRun = false, json, quiet } }: Invocation): Promise<void> {
  // Once begun, it is not cut off.
  abortOnSignal();
  const { notices, files, others, ...undone } = await withTurn((turn) => undoLastRun(process.cwd(), dryRun, turn));
  const { commit, tags, branch } = undone;
  const paths = [...files.map(({ realPath }) => realPath), ...others].map((path) => pathFrom(process.cwd(), path));
  const listed = (all: string[], noun: string): string[] => (dryRun ? all : firstLines(all, noun));
  const lines = [
    ...listed(
      tags.map((name) => `the tag ${name}`),
      'tags',
    ),
    ...(commit ? [`the commit ${commit.slice(0, 7)}`] : []),
    ...(branch ? [`the branch ${branch}`] : []),
    ...listed(paths, 'files'),
  ];
  report(lines.length > 0 ? notices : [note('the last run has left nothing to take back.')], false);
  if (!quiet) tell(lines.map((line) => `${dryRun ? 'would take' : 'took'} back ${line}`));
  if (json) printJson({ ...undone, files: paths, dryRun });
  else if (dryRun) printDiff(STDOUT, files.map(inverseOf));
}
