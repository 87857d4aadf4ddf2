import { compareText, unique } from "./collections.js";

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replace = (previous[column - 1] ?? 0) + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(replace, (previous[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[b.length] ?? 0;
}

/** The few names that a mistyped or shortened `wanted` most likely meant. */
export function suggest(wanted: string, names: Iterable<string>): string[] {
  const target = wanted.toUpperCase().slice(0, 80);
  const allowed = target.length < 4 ? 1 : Math.min(3, Math.ceil(target.length / 4));
  const distance = (name: string): number => {
    if (target.length > 2 && (name.startsWith(`${target}_`) || name.endsWith(`_${target}`))) return 0.5;
    if (target.length > 2 && name.startsWith(target)) return Math.min(1.5, name.length - target.length);
    return Math.abs(name.length - target.length) > allowed ? Infinity : editDistance(target, name);
  };
  return unique(names)
    .map((name) => ({ name, distance: distance(name.toUpperCase()) }))
    .filter((candidate) => candidate.distance <= allowed)
    .sort((a, b) => a.distance - b.distance || compareText(a.name, b.name))
    .slice(0, 5)
    .map((candidate) => candidate.name);
}
