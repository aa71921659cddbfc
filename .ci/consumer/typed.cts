// Only compiled, never run. Here TypeScript resolves the package as require() does.
import { createDecoder, encodeSync, type Stats } from 'latchpack';
import { decodeSync } from 'latchpack/decode/lzss';
import { createAppendStream } from 'latchpack/file';

export const plain: Uint8Array = decodeSync(encodeSync('a'));
export const stats: Stats[] = [createDecoder().stats, createAppendStream('log.lpk').stats];
// @ts-expect-error The options are checked.
encodeSync('a', { codec: 'none' });
