/** How a source language declares a version. */
export interface Language {
  /** Matches one comment. */
  comment: RegExp;
  /** Matches one string. */
  string: RegExp;
  /**
   * Declaration shapes, the most trusted first, each with the version in a group named `value`. They are matched
   * against the source with its comments blanked, and with `_` for the content of each string that is not one word.
   */
  shapes: RegExp[];
  /** Matches each of its statements of a dependency. */
  foreign?: RegExp;
}

const anyPattern = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));
/** A shape in which a quoted version follows. */
export const quoted = (before: RegExp): RegExp =>
  new RegExp(`(?:${before.source})["'\`](?<value>[^"'\`\\r\\n]*)`, before.flags);

const HASH = /#.*/;
const SLASHES = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/;
const DOUBLE = /"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"?/;
const QUOTES = anyPattern(DOUBLE, /'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'?/);
const TRIPLE = anyPattern(/"""[\s\S]*?(?:"""|$)|'''[\s\S]*?(?:'''|$)/, QUOTES);
const BACKTICK = anyPattern(/`[^`\\]*(?:\\[\s\S][^`\\]*)*`?/, QUOTES);
const LONG_DOUBLE = /"[^"\\]*(?:\\[\s\S][^"\\]*)*"?/;
const NOTHING = /(?!)/;

export const LANGUAGES = {
  lua: {
    comment: /--\[(?<level>=*)\[[\s\S]*?(?:\]\k<level>\]|$)|--.*/,
    string: anyPattern(/\[(?<equals>=*)\[[\s\S]*?(?:\]\k<equals>\]|$)/, QUOTES),
    shapes: [quoted(/\b_{0,2}VERSION(?:["']\])?\s*=\s*/), quoted(/\b_{0,2}version_{0,2}(?:["']\])?\s*=\s*/i)],
  },
  python: {
    comment: HASH,
    string: TRIPLE,
    shapes: [
      quoted(/^[ \t]*__version__(?:\s*:[\w .[\]]+)?\s*=\s*(?:\w+\s*=\s*)?/m),
      quoted(/^(?:VERSION|version)(?:\s*:[\w .[\]]+)?\s*=\s*/m),
      quoted(/\bsetup\((?:[^()]|\((?:[^()]|\([^()]*\))*\)){0,5000}?\bversion\s*=\s*/),
    ],
    foreign: /["'][\w.-]{1,99}(?:\[[\w, -]{1,99}\])? ?(?:[<>=~!]=|[<>]) ?\d[^"'\n]*/g,
  },
  ruby: {
    comment: anyPattern(HASH, /(?<![^\n])=begin[\s\S]*?(?:\n=end|$)/),
    string: QUOTES,
    shapes: [quoted(/\bVERSION\s*=\s*/), quoted(/\.version\s*=\s*/), quoted(/\bSTRING\s*=\s*/)],
    foreign: /(?:dependency|deployment_target|^[ \t]*(?:gem|pod))\b.*|_version\s*=.*/gm,
  },
  go: {
    comment: SLASHES,
    string: anyPattern(/`[^`]*`?/, QUOTES),
    shapes: [quoted(/(?<![\w.])(?:app|lib)?version(?:[ \t]+string)?\s*=\s*/i)],
  },
  javascript: {
    comment: SLASHES,
    string: BACKTICK,
    shapes: [
      quoted(/\b(?:const|let|var|static|readonly)\s+_{0,2}(?:app_?)?version_{0,2}(?:\s*:\s*string)?\s*=\s*/i),
      quoted(/\.version\s*=\s*/i),
      quoted(/(?<![\w-])version["']?\s*:\s*/i),
    ],
  },
  elixir: {
    comment: HASH,
    string: TRIPLE,
    shapes: [quoted(/@version\s+/), quoted(/\bversion:\s*/)],
    foreign: /\{:\w+,\s*"[^"]*"/g,
  },
  gradle: {
    comment: SLASHES,
    string: TRIPLE,
    shapes: [
      quoted(/^(?:project\.)?version\s*(?:=\s*)?/m),
      quoted(/^(?:allprojects|subprojects)\s*\{[^{}]*?^[ \t]*version\s*(?:=\s*)?/m),
      quoted(/\bversionName\s*(?:=\s*)?/),
    ],
    foreign: /["'][\w.-]+:[\w.-]+:[^"'\s]+|\b(?:id|kotlin)\b.{1,99}\bversion\b.*/g,
  },
  properties: {
    comment: /(?<![^\n])[ \t]*[#!].*/,
    string: NOTHING,
    shapes: [/^[ \t]*(?:version|version_?name|(?:project|mod)[._]?version)[ \t]*[=:](?<value>.*)/im],
  },
  nix: {
    comment: anyPattern(HASH, /\/\*[\s\S]*?(?:\*\/|$)/),
    string: anyPattern(/''[\s\S]*?(?:''(?![$'\\])|$)/, LONG_DOUBLE),
    shapes: [quoted(/(?<![\w.-])version\s*[=?]\s*/)],
  },
  cmake: {
    comment: anyPattern(/#\[(?<level>=*)\[[\s\S]*?(?:\]\k<level>\]|$)/, HASH),
    string: LONG_DOUBLE,
    shapes: [/\bproject\s*\([^()]*?\sVERSION\s+"?(?<value>[^\s")]+)/i],
    foreign: /\b(?:find_package|cmake_minimum_required)\s*\([^()]{0,999}/gi,
  },
  meson: {
    comment: HASH,
    string: TRIPLE,
    shapes: [quoted(/^project\s*\((?:[^()]|\([^()]*\)){0,5000}?\bversion\s*:\s*/m)],
  },
  zon: { comment: /\/\/.*|\\\\.*/, string: DOUBLE, shapes: [quoted(/\.version\s*=\s*/)] },
  clojure: {
    comment: /;.*/,
    string: LONG_DOUBLE,
    shapes: [quoted(/\(defproject\s+[^\s(]+\s+/)],
    foreign: /\[[\w./-]+\s+"\d[^"]*"/g,
  },
  // The declaration is itself a comment, so none is blanked.
  elisp: {
    comment: NOTHING,
    string: NOTHING,
    shapes: [/^;+[ \t]*(?:Package-)?Version[ \t]*:(?<value>.*)/im],
    foreign: /Package-Requires:.*/gi,
  },
  cabal: {
    comment: /--.*/,
    string: NOTHING,
    shapes: [/^version\s*:\s*(?<value>\S+)/im],
    foreign: /(?:[<>=]=|[<>]|cabal-version:).*/gi,
  },
  description: {
    comment: NOTHING,
    string: NOTHING,
    shapes: [/^Version:\s*(?<value>\S+)/m],
    foreign: /\([<>=][^()]{0,99}|^RoxygenNote.*/gm,
  },
  powershell: {
    comment: anyPattern(/<#[\s\S]*?(?:#>|$)/, HASH),
    string: QUOTES,
    // A module that it requires has its ModuleName in the same braces.
    shapes: [quoted(/\bModuleVersion(?<!\bModuleName[^{}]{0,300})(?![^{}]{0,300}\bModuleName\b)\s*=\s*/i)],
    foreign: /@\{[^{}]{0,300}\bModuleName\b[^{}]{0,300}\}/gi,
  },
  xcode: {
    comment: SLASHES,
    string: NOTHING,
    shapes: [/\bMARKETING_VERSION\s*=\s*"?(?<value>[^";\s]+)/],
    foreign: /\brequirement = \{[^{}]{0,300}\}/g,
  },
  erlang: { comment: /%.*/, string: DOUBLE, shapes: [quoted(/\{\s*vsn\s*,\s*/)] },
  nimble: { comment: HASH, string: TRIPLE, shapes: [quoted(/^version\s*=\s*/m)], foreign: /^\s?requires\b.*/gm },
  autoconf: {
    comment: /#.*|\bdnl\b.*/,
    string: NOTHING,
    shapes: [/^AC_INIT\([^,()]*,\s*\[?(?<value>\d[^\]\s,)]*)/m],
    foreign: /^(?:AC_PREREQ|PKG_CHECK_MODULES|AM_INIT_AUTOMAKE|LT_PREREQ)\b.*/gm,
  },
} satisfies Record<string, Language>;
