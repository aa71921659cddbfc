// What a flag is, and how its value is read as people type it.

/** A flag as the help shows it, what it means, and what reads its value if that is not plain text. */
export type Flag = readonly [usage: string, meaning: string, parse?: (text: string, earlier: never) => unknown];

/** Flags under their heading in the help. */
export type FlagGroups = Readonly<Record<string, readonly Flag[]>>;

/** `--window-size` for `--window-size <bytes>`, and `--force` for `-f, --force`. */
export function longOf([usage]: Flag): string {
  return usage.slice(usage.indexOf('--')).split(' ')[0];
}

const UNITS = ['', 'k', 'm', 'g'];

/** 8192, 0x2000, 8k, 8K, 8KB and 8KiB are all the same. */
export function parseCount(text: string): number {
  const [, digits, unit = ''] = /^(0x[\da-f]+|\d+) ?(?:([kmg])i?)?b?$/.exec(text.trim().toLowerCase()) ?? [];
  if (digits === undefined) throw new Error('Give a whole number, such as 8192, 0x2000 or 8k.');
  return Number(digits) * 1024 ** UNITS.indexOf(unit);
}

/** Plain bytes from `start` to `end`, which is included, or the last `tail` of them. */
export type Range = { readonly start: number; readonly end: number } | { readonly tail: number };

/** As in HTTP: 100-199, 100- for all from there on, or -100 for the last hundred. */
export function parseRange(text: string): Range {
  const [first, last, ...more] = text.split('-').map((part) => (part.trim() === '' ? undefined : parseCount(part)));
  if (text.includes('-') && more.length === 0) {
    if (first === undefined && last !== undefined) return { tail: last };
    if (first !== undefined && first <= (last ?? Infinity)) return { start: first, end: last ?? Infinity };
  }
  throw new Error('Give START-END with START at most END, or START-, or -COUNT for the tail.');
}

function plainly(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, '');
}

/** Matches a name in any letter case, with or without hyphens. */
export function nameParser(names: readonly string[]): (text: string) => string {
  return (text) => {
    const name = names.find((known) => plainly(known) === plainly(text));
    if (name === undefined) throw new Error(`Choose from ${names.join(', ')}.`);
    return name;
  };
}
