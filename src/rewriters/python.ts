import { lockPackages, tomlScalars } from '../syntax/toml.ts';
import { declaredAt, type Rewriter, wholeValue } from '../syntax/values.ts';
import type { Mention } from '../version/scan.ts';

export const pyproject: Rewriter = (text) => {
  const scalars = tomlScalars(text);
  return {
    declarations: declaredAt(text, scalars, 'project.version', 'tool.poetry.version'),
    echoes: declaredAt(text, scalars, 'tool.poetry.version'),
  };
};

/** The entry in uv.lock of the project in `folder`, which is relative to the lock file and `.` for its root. */
export function uvLockEntries(text: string, folder: string): Mention[] {
  return lockPackages(tomlScalars(text)).flatMap((entry) => {
    const version = entry.get('version');
    const source = entry.get('source.editable') ?? entry.get('source.virtual');
    return version && source?.value === folder ? [wholeValue(text, version)] : [];
  });
}
