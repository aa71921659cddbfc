import { outOfRange } from '../../support/argument-errors.js';
import type { PortWidths } from '../kit/circuit.js';
import { widthFor } from '../kit/register.js';
import { type PahlSettings, positionBits } from './settings.js';

/** `length` bytes from the window's cell `position`, where 0 is the oldest, and then `byte`. */
export interface Lz77Token {
  readonly position: number;
  readonly length: number;
  readonly byte: number;
}

/** One byte, or `length` bytes from the window's cell `position`, where 0 is the oldest. */
export type LzssToken =
  | { readonly flag: 0; readonly byte: number }
  | { readonly flag: 1; readonly position: number; readonly length: number };

export function lz77Widths(settings: PahlSettings): PortWidths {
  return { position: positionBits(settings), length: widthFor(settings.lookahead - 1), byte: 8 };
}

export function lzssWidths(settings: PahlSettings): PortWidths {
  return { flag: 1, position: positionBits(settings), length: widthFor(settings.lookahead), byte: 8 };
}

/** A port has room for more than is a token. */
export function requireLength(length: number, least: number, greatest: number): void {
  if (length < least || length > greatest) throw outOfRange('input.length', `from ${least} to ${greatest}`, length);
}
