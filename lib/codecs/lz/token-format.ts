// What the engines of a bare stream of tokens have in common, so that both name a fault alike.
import type { KernelExports, TokenCode } from '../../kernels/exports.js';
import type { MatchRules } from '../../kernels/lz-parser.js';
import { corrupt, type LatchpackError } from '../../support/errors.js';
import type { Steps } from '../../support/steps.js';
import type { Resumable } from '../codec.js';

export interface TokenFormat {
  readonly code: TokenCode;
  readonly rules: MatchRules;
  /** Gives the kernels the format's own settings, right before they write or read. */
  prepare?(call: KernelExports): void;
  /** For a format that names a match by its place in a ring: the slot of the byte at this plain offset. */
  positionAt?(offset: number): number;
}

export const BAD_LENGTH: number = 1;
export const BAD_DISTANCE: number = 2;
export const OVERRUN: number = 3;

const FAULTS = ['has an impossible length', 'reaches back past the start of its window', 'passes the declared size'];

export function badMatch(fault: number, offset: number): LatchpackError {
  return corrupt(`a match ${FAULTS[fault - 1]}`, offset);
}

export interface Reading {
  /** May be a view of the kernels' memory. */
  readonly output: Uint8Array;
  /** The input before the first token that was not decoded. */
  readonly doneBytes: number;
  /** The bits that a bit-packed format has used of the next byte, or another format's own state. */
  readonly carry: number;
  /** 0, or what is wrong with that token. */
  readonly fault: number;
}

/** One engine's decoder, with its window. */
export interface TokenReader extends Partial<Resumable<Uint8Array>> {
  readonly isBitPacked: boolean;
  /** Decodes whole tokens until it has `wanted` bytes or more. A match that passes `limit` is a fault. */
  read(bytes: Uint8Array, carry: number, wanted: number, limit: number): Steps<Reading>;
  noteStored(plain: Uint8Array): Steps;
}

/** A limit that no segment reaches. */
export const NO_LIMIT: number = 2 ** 28;

/** Whether what follows the last token is nothing, or the zeros that fill its last byte. */
export function isPadding({ isBitPacked }: TokenReader, rest: Uint8Array, carry: number): boolean {
  return rest.length === 0 || (isBitPacked && rest.length === 1 && carry > 0 && (rest[0] & (0xff >> carry)) === 0);
}
