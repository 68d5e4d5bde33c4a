import { expect, test } from 'vitest';
import { needsPosix, project, repository } from './project.ts';

/** A bash line, started in a new folder that holds `files`, and what is to come of it. */
export interface Case {
  name: string;
  files?: Record<string, string | Buffer>;
  /** Whether the files are committed to a new repository. */
  git?: boolean;
  run: string;
  status?: number;
  /** Standard output, exactly, and a pattern in standard error. */
  out?: string;
  err?: RegExp;
  /** The files that changed, with `null` for any content. Every other file is as it was, and none is new. */
  after?: Record<string, string | null>;
}

const dated = (text: string): string => text.replaceAll('<today>', new Date().toISOString().slice(0, 10));

export function testCases(cases: readonly Case[]): void {
  test.each(cases.map((it) => [it.name, it] as const))(
    '%s',
    (_, { files = {}, git, run, status = 0, out, err, after }) => {
      needsPosix();
      const it = git ? repository(files) : project(files);
      const { stdout, stderr, ...result } = it.sh(run);
      expect(result.status, stderr).toBe(status);
      if (out !== undefined) expect(stdout).toBe(dated(out));
      if (err) expect(stderr).toMatch(err);
      expect(stderr).not.toMatch(/^\s+at .*:\d+:\d+\)?$/m);
      const expected = Object.entries({ ...files, ...after }).map(([path, text]) => [
        path,
        text === null ? expect.any(String) : dated(String(text)),
      ]);
      expect(it.files()).toEqual(Object.fromEntries(expected));
    },
  );
}
