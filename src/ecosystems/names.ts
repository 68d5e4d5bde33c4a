import { basename } from 'node:path';
import type { TextFile } from '../text/file.ts';

/** What a package is called where its manifest is code. Lines may call it that, but it chooses no `--package`. */

const BY_FILE_NAME = /^(.+)\.(?:podspec|cabal|nimble|psd1|app\.src|(?:cs|fs|vb)proj)$/;
const BY_TEXT: Record<string, RegExp> = {
  'mix.exs': /\bapp: *:(\w+)/,
  'CMakeLists.txt': /^\s*project\s*\(\s*"?([\w.-]+)/im,
  'meson.build': /^project\s*\(\s*'([\w.-]+)/m,
  'project.clj': /\(defproject\s+(?:\S+\/)?([\w.-]+)/,
  'configure.ac': /^AC_INIT\(\s*\[?([\w.-]+)/m,
  DESCRIPTION: /^Package: *([\w.]+)/m,
};

export function nicknameIn({ path, text }: TextFile): string | undefined {
  return (BY_FILE_NAME.exec(basename(path)) ?? BY_TEXT[basename(path)]?.exec(text))?.[1];
}
