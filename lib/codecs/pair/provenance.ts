// Remembers which stages wrote a block's symbols, so that an unstage can refuse a block that is not its own. The record
// is kept beside the symbols, so a block stays plain `{ symbols, flags }`, and copying it with `...` loses nothing.
import { mismatch } from '../../support/errors.js';
import type { Stage } from '../../support/pair-table.js';
import { writeTables } from './stage.js';

/** Equal for two stages that decode alike. */
export type StageKey = string;

const writers = new WeakMap<Uint8Array, readonly StageKey[]>();

/** A decoder needs no pairing, so that is left out. */
export function keyOf(stage: Stage): StageKey {
  return writeTables([{ ...stage, pairing: 'slide' }]).join();
}

/** `keys` has the first stage first. */
export function noteWriters(symbols: Uint8Array, keys: readonly StageKey[]): void {
  writers.set(symbols, keys);
}

/** None for symbols that the caller made. */
export function writersOf(symbols: Uint8Array): readonly StageKey[] {
  return writers.get(symbols) ?? [];
}

export function refuseOtherWriter(keys: readonly StageKey[], own: StageKey, offset: number): void {
  if (keys.length === 0 || keys.at(-1) === own) return;
  const place = keys.lastIndexOf(own) + 1;
  const problem =
    place > 0
      ? `The unstages are in the wrong order: this one undoes stage ${place}, but stage ${keys.length} must be undone first`
      : `This unstage does not have the table of stage ${keys.length}, which wrote the block`;
  throw mismatch(problem, offset);
}
