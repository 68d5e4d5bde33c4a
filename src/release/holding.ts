import type { TextFile } from '../disk/read.ts';
import type { Notice } from '../error.ts';
import { type Edit, replace } from '../text/edits.ts';
import type { Mention } from '../version/scan.ts';

/** A file's share in a project's version: what it says now, and how it would come to say another. */
export interface Holding {
  file: TextFile;
  /** These have to agree with every other file's. */
  statements: Mention[];
  change(version: string, everywhere: boolean): { edits: Edit[]; notices?: Notice[] };
}

/** A file that follows a manifest, such as its lock file. It is read only if the run takes it in. */
export interface Follower {
  path: string;
  hold(): Holding;
}

/** A holding whose every statement simply becomes the new version. */
export function holdingOf(file: TextFile, statements: Mention[]): Holding {
  return { file, statements, change: (version) => ({ edits: statements.map((place) => replace(place, version)) }) };
}
