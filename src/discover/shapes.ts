import { quote } from '../error.ts';
import { likelyMeant } from '../text/typos.ts';

/** Says what a JSON value may be, once: its check, its type and its JSON Schema all come from a shape. */

export type Path = (string | number)[];

/** What is wrong with a value, and where that is. */
export interface ShapeFault {
  message: string;
  path: Path;
}

export interface Shape<T> {
  schema: Record<string, unknown>;
  /** Its JSON types, as a message names them. */
  kinds: string[];
  /** The first fault in a value of one of those types. */
  faultIn(value: T, path: Path): ShapeFault | undefined;
}

export type ValueOf<S> = S extends Shape<infer T> ? T : never;

const kindOfValue = (value: unknown): string =>
  Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;

/** `"tagName"`, or `each of "files"` for an item of a list. */
function nameAt(path: Path): string {
  const key = path.findLast((step) => typeof step === 'string');
  if (key === undefined) return 'the file';
  return typeof path.at(-1) === 'number' ? `each of "${key}"` : `"${key}"`;
}

export function faultInValue<T>(shape: Shape<T>, value: unknown, path: Path = []): ShapeFault | undefined {
  if (shape.kinds.includes(kindOfValue(value))) return shape.faultIn(value as T, path);
  const kinds = shape.kinds.map((kind) => ({ object: 'an object', null: 'null' })[kind] ?? `a ${kind}`);
  return { message: `${nameAt(path)} must be ${kinds.join(' or ')}.`, path };
}

const firstFault = (faults: (ShapeFault | undefined)[]): ShapeFault | undefined => faults.find(Boolean);

export const described = <T>(description: string, shape: Shape<T>): Shape<T> => ({
  ...shape,
  schema: { description, ...shape.schema },
});

export const YES_OR_NO: Shape<boolean> = { schema: { type: 'boolean' }, kinds: ['boolean'], faultIn: () => undefined };
export const NOTHING: Shape<null> = { schema: { type: 'null' }, kinds: ['null'], faultIn: () => undefined };

/** A string. `check` says what is wrong with one, and `schema` says as much of that as an editor can check. */
export function textThat<T extends string = string>(
  schema: Record<string, unknown> = {},
  check: (text: string, name: string) => string | undefined = () => undefined,
): Shape<T> {
  return {
    schema: { type: 'string', ...schema },
    kinds: ['string'],
    faultIn(text, path) {
      const message = check(text, nameAt(path));
      return message === undefined ? undefined : { message, path };
    },
  };
}

/** With `ifEmpty`, which is then the message, a list needs an item. */
export function listOfShape<T>(item: Shape<T>, ifEmpty?: string): Shape<T[]> {
  return {
    schema: { type: 'array', ...(ifEmpty && { minItems: 1 }), items: item.schema },
    kinds: ['list'],
    faultIn: (items, path) =>
      items.length === 0 && ifEmpty
        ? { message: ifEmpty, path }
        : firstFault(items.map((own, index) => faultInValue(item, own, [...path, index]))),
  };
}

/** An object with keys of the user's own. */
export function mapOfShape<T>(item: Shape<T>): Shape<Record<string, T>> {
  return {
    schema: { type: 'object', additionalProperties: item.schema },
    kinds: ['object'],
    faultIn: (map, path) =>
      firstFault(Object.entries(map).map(([key, own]) => faultInValue(item, own, [...path, key]))),
  };
}

export type ObjectOf<Keys> = { [Key in keyof Keys]?: ValueOf<Keys[Key]> };

export function objectWith<Keys extends Record<string, Shape<unknown>>>(
  keys: Keys,
  required?: keyof Keys & string,
): Shape<ObjectOf<Keys>> {
  const names = Object.keys(keys);
  const faultAt = (key: string, value: unknown, path: Path): ShapeFault | undefined => {
    if (Object.hasOwn(keys, key)) return faultInValue(keys[key] as Shape<unknown>, value, path);
    const meant = likelyMeant(key, names);
    const hint = meant ? `Did you mean "${meant}"?` : `The keys are ${names.join(', ')}.`;
    return { message: `${quote(key)} is not a known key. ${hint}`, path };
  };
  const properties = Object.fromEntries(Object.entries(keys).map(([key, { schema }]) => [key, schema]));
  return {
    schema: { type: 'object', additionalProperties: false, ...(required && { required: [required] }), properties },
    kinds: ['object'],
    faultIn: (object, path) =>
      firstFault(Object.entries(object).map(([key, value]) => faultAt(key, value, [...path, key]))) ??
      (required && !(required in object) ? { message: `${nameAt(path)} needs a ${required}.`, path } : undefined),
  };
}

/** One of two shapes that are of different JSON types. */
export function either<A, B>(first: Shape<A>, second: Shape<B>): Shape<A | B> {
  return {
    schema: { anyOf: [first.schema, second.schema] },
    kinds: [...first.kinds, ...second.kinds],
    faultIn: (value, path) =>
      faultInValue<unknown>(first.kinds.includes(kindOfValue(value)) ? first : second, value, path),
  };
}
