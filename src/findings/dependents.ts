/** What the paths of a dependent's files start with. */
export function dependentFolder(name: string): string {
  return `<dependent>/${name}`;
}
