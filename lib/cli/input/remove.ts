// --rm, which must never take the only copy of any byte.
import { type BigIntStats, statSync, unlinkSync } from 'node:fs';
import { identityOf, isSameFile } from '../descriptors.js';
import { warn } from '../report.js';
import type { Task } from '../task.js';

/** A program can set the modification time back, but not the change time. */
function isUnchanged(before: BigIntStats, now: BigIntStats): boolean {
  return before.size === now.size && before.mtimeNs === now.mtimeNs && before.ctimeNs === now.ctimeNs;
}

function reasonToKeep(file: BigIntStats, isAllKept: boolean, task: Task): string | undefined {
  const { flags, isDecoding, sharedFiles } = task;
  if (sharedFiles.has(identityOf(file))) return 'it is needed to restore';
  const mayStopEarly = isDecoding && (flags.partial || flags.size !== undefined);
  return isAllKept && !mayStopEarly ? undefined : 'the output file may not hold all of it';
}

/** `file` is the input as it was opened. `isAllKept` says that all of its bytes went into a file that is on disk. */
export function removeInput(name: string, file: BigIntStats, isAllKept: boolean, task: Task): void {
  // No system call removes a name only if it still leads to a given file, so the two calls stay back to back.
  const now = statSync(name, { bigint: true, throwIfNoEntry: false });
  if (!now || !isSameFile(file, now)) throw new Error('not removed, as it was moved or replaced while it was read');
  if (!isUnchanged(file, now)) throw new Error('not removed, as it changed while it was read');
  const reason = reasonToKeep(file, isAllKept, task);
  if (!reason) unlinkSync(name);
  else if (!task.flags.quiet) warn(name, `not removed, as ${reason}`);
}
