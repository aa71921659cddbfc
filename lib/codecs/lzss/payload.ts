// A block's payload (docs/format.md) in plain TypeScript, for the hardware engine.
import { type LzssSettings, positionBits } from '../../hardware/pahl/settings.js';
import type { LzssToken } from '../../hardware/pahl/tokens.js';
import { ByteCursor, pushVarint } from '../../support/byte-cursor.js';

/** The value of a pointer's length field that says more follows. Out of its reach if every length fits. */
export function extendedField({ windowSize, lookahead, threshold }: LzssSettings): number {
  const greatest = 65536 / windowSize - 1;
  return lookahead - threshold - 1 <= greatest ? greatest + 1 : greatest;
}

/** One bit a token, from bit 0 up. A 1 is a match. */
export function flagBytesOf(tokens: readonly LzssToken[], count: number): Uint8Array {
  const flags = new Uint8Array(Math.ceil(count / 8));
  for (let index = 0; index < count; index++) flags[index >> 3] |= tokens[index].flag << (index & 7);
  return flags;
}

export function writePayload(tokens: readonly LzssToken[], settings: LzssSettings): Uint8Array {
  const extended = extendedField(settings);
  const bytes: number[] = [];
  const pointers: number[] = [];
  for (const token of tokens) {
    if (!token.flag) {
      bytes.push(token.byte);
      continue;
    }
    const surplus = token.length - settings.threshold - 1;
    const pointer =
      (Math.min(surplus, extended) << positionBits(settings)) | (settings.windowSize - 1 - token.position);
    pointers.push(pointer >> 8, pointer & 0xff);
    const extension = surplus - extended;
    if (extension >= 0) bytes.push(Math.min(extension, 255));
    if (extension >= 255) bytes.push((extension - 255) & 0xff, (extension - 255) >> 8);
  }
  const flags = flagBytesOf(tokens, tokens.findLastIndex((token) => token.flag) + 1);
  const head: number[] = [];
  pushVarint(head, flags.length);
  return new Uint8Array([...head, ...flags, ...bytes, ...pointers.reverse()]);
}

/** Undefined unless the payload holds exactly `plainBytes` bytes. */
export function readPayload(payload: Uint8Array, plainBytes: number, settings: LzssSettings): LzssToken[] | undefined {
  const extended = extendedField(settings);
  const bytes = new ByteCursor(payload);
  const flagBytes = bytes.varint(3);
  const flags = payload.subarray(bytes.at, bytes.at + flagBytes);
  bytes.at += flagBytes;
  const lastFlagged = flags.findLastIndex((byte) => byte !== 0);
  const flaggedTokens = lastFlagged < 0 ? 0 : 8 * lastFlagged + 32 - Math.clz32(flags[lastFlagged]);

  const tokens: LzssToken[] = [];
  let pointers = payload.length;
  let left = plainBytes;
  for (let index = 0; bytes.at < pointers; index++) {
    if (index >= flaggedTokens || !(flags[index >> 3] & (1 << (index & 7)))) {
      tokens.push({ flag: 0, byte: bytes.byte() });
      left--;
      continue;
    }
    pointers -= 2;
    const pointer = payload[pointers] | (payload[pointers + 1] << 8);
    let surplus = pointer >> positionBits(settings);
    if (surplus === extended) surplus += bytes.byte();
    if (surplus === extended + 255 && pointer >> positionBits(settings) === extended)
      surplus += bytes.byte() | (bytes.byte() << 8);
    const length = settings.threshold + 1 + surplus;
    if (length > settings.lookahead) return undefined;
    tokens.push({ flag: 1, position: settings.windowSize - 1 - (pointer & (settings.windowSize - 1)), length });
    left -= length;
  }
  return bytes.at === pointers && left === 0 && tokens.length >= flaggedTokens ? tokens : undefined;
}
