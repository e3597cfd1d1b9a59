export function isCPath(path: string): boolean {
  return /\.[chi]$/.test(path);
}
