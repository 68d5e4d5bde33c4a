/** Fills in each `{name}` that has a value. A value is text, whatever it holds. */
export function fill(template: string, values: Record<string, string | undefined>): string {
  return template.replace(/\{(\w+)\}/g, (slot, name: string) => (Object.hasOwn(values, name) && values[name]) || slot);
}
