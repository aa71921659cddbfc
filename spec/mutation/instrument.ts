// Makes every check in checks.ts deletable at run time, so that one compilation serves for all of them.
import { CHECKS } from './checks.js';

/** The host is asked only where deleting the check would change something. setup.ts answers. */
const PRELUDE = `
@external("mutation", "isDeleted") declare function isDeleted(check: i32): bool;
function either<T>(check: i32, kept: T, without: T): T { return kept !== without && isDeleted(check) ? without : kept; }
`;

/** The offsets of `text` in `source`, but not as a part of a longer name, and not where it only chooses a fault's number. */
function offsetsOf(text, source) {
  const pattern = new RegExp(`(?<!\\w|fault = .*)${text.replaceAll(/\W/g, '\\$&')}(?!\\w)`, 'g');
  return Array.from(source.matchAll(pattern), ({ index }) => index);
}

/** Returns the changed source, and adds a name to `names` for each check. A check's number is its place there. */
export function instrument(source, path, names) {
  const file = /assembly\/(.*)\.ts$/.exec(path)[1];
  if (!CHECKS[file]) return source;
  const wrappers = CHECKS[file].flatMap(({ text, without }) => {
    const offsets = offsetsOf(text, source);
    if (offsets.length === 0) throw new Error(`${path} no longer has the check ${text}`);
    return offsets.map((start) => {
      const line = source.slice(0, start).split('\n').length;
      const check = names.push(`${file}:${line} ${text} -> ${without}`) - 1;
      return { start, end: start + text.length, check, without };
    });
  });
  // One check may lie within another, so the inner ones are wrapped first.
  const characters = [...source.split(''), PRELUDE];
  for (const { start, end, check, without } of wrappers.sort((a, b) => a.end - a.start - (b.end - b.start))) {
    characters[start] = `either(${check}, ${characters[start]}`;
    characters[end - 1] += `, ${without})`;
  }
  return characters.join('');
}
