import { SaxesParser } from 'saxes';
import { BumpError } from '../error.ts';
import { checkNesting } from '../limits.ts';
import { declaredAt, type Rewriter, type Scalar } from './values.ts';

// No format keeps its version deeper than this.
const DEEPEST = 3;

/** The content of each element near the root. */
function xmlScalars(text: string): Scalar[] {
  const parser = new SaxesParser();
  const scalars: Scalar[] = [];
  const path: string[] = [];
  const starts: number[] = [];
  parser.on('opentag', ({ name }) => {
    checkNesting(path.push(name), parser.position);
    starts.push(parser.position);
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const start = starts.pop() ?? 0;
    if (!isSelfClosing && path.length <= DEEPEST) {
      const end = text.lastIndexOf('</', parser.position - 1);
      // A comment beside the value is no part of it.
      const value = text.slice(start, end).replace(/<!--[\s\S]*?-->/g, (comment) => ' '.repeat(comment.length));
      const first = start + value.length - value.trimStart().length;
      scalars.push({ path: [...path], value: value.trim(), start: first, end: first + value.trim().length });
    }
    path.pop();
  });
  parser.on('error', ({ message }) => {
    // Maven accepts HTML's named entities, as in a developer's name.
    if (message.includes('undefined entity')) return;
    const reason = message.replace(/^\d+:\d+: |\.$/g, '');
    throw new BumpError('syntax', `is not valid XML (${reason}). Mend it and run again.`, { offset: parser.position });
  });
  parser.write(text).close();
  return scalars;
}

export const pom: Rewriter = (text) => {
  const scalars = xmlScalars(text);
  const declarations = declaredAt(text, scalars, 'project.version');
  // A version that names a property, as `revision` usually is, stands in that property.
  const property = /^\$\{(.+?)\}/.exec(declarations[0]?.version ?? '')?.[1];
  if (property === undefined) return { declarations };
  const defined = scalars.filter(({ path }) => path[1] === 'properties' && path[2] === property);
  return { declarations: declaredAt(text, defined, '*.*.*') };
};

export const msbuild: Rewriter = (text) => {
  const literal = xmlScalars(text).filter(({ value }) => value !== '' && !value.includes('$('));
  const at = (...names: string[]) => declaredAt(text, literal, ...names.map((name) => `Project.PropertyGroup.${name}`));
  return { declarations: at('Version', 'VersionPrefix', 'PackageVersion'), echoes: at('PackageVersion') };
};
