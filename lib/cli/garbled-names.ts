// Node reads its arguments as UTF-8, and puts U+FFFD for any byte that is not. Such a name leads to another file.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

export const NOT_UTF8: string = 'its name is not UTF-8; rename it, or let the shell open it with < or >';

/** A name may also hold a real U+FFFD. Only Linux shows the bytes that tell the two apart. */
function areArgumentsUtf8(): boolean {
  try {
    return isUtf8(readFileSync('/proc/self/cmdline'));
  } catch {
    return false;
  }
}

export function isGarbled(argument: unknown): boolean {
  return typeof argument === 'string' && argument.includes('\ufffd') && !areArgumentsUtf8();
}
