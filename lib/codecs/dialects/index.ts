// Ties a dialect's description to the shared search, parser and token kernels.
import { parserAt } from '../../kernels/lz-parser.js';
import { mismatch } from '../../support/errors.js';
import type { OptionReader } from '../../support/option-reader.js';
import { Window } from '../../support/window.js';
import { refuseHardware } from '../circuit-monitor.js';
import type { BareFormat, Coder } from '../codec.js';
import { FastReader } from '../lz/fast-reader.js';
import { MAX_DECLARED_SIZE, SizeHeaderDecoder, SizeHeaderEncoder } from '../lz/size-header.js';
import { checkingSize } from '../lz/sized-encoder.js';
import { type Extent, TokenDecoder } from '../lz/token-decoder.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import type { TokenFormat } from '../lz/token-format.js';
import { DESCRIPTIONS } from './descriptions.js';
import type { Dialect } from './dialect.js';

export const DIALECT_NAMES: readonly string[] = Object.keys(DESCRIPTIONS);

function formatOf(
  { code, windowSize, ringStart = 0, minLength, matchBands }: Dialect,
  safe: Dialect['safe'],
): TokenFormat {
  const maxLength = safe?.maxLength ?? matchBands[matchBands.length - 1][0];
  return {
    code,
    rules: { minDistance: safe?.minDistance ?? 1, minLength, maxLength },
    positionAt: (offset) => (ringStart + offset) % windowSize,
  };
}

function encoderOf(dialect: Dialect, level: number, size: number | undefined): Coder {
  const { windowSize, fill, matchBands, safe, header, padTo = 1 } = dialect;
  const window = new Window(safe?.maxDistance ?? windowSize, fill);
  const body = new TokenEncoder(window, formatOf(dialect, safe), parserAt(level, { literalBits: 9, matchBands }));
  return header ? new SizeHeaderEncoder(body, { header: header.write, size, padTo }) : checkingSize(body, size);
}

function bodyDecoder(dialect: Dialect, extent: Extent): Coder {
  return new TokenDecoder(
    new FastReader(new Window(dialect.windowSize, dialect.fill), formatOf(dialect, undefined)),
    extent,
  );
}

function decoderOf(dialect: Dialect, given: number | undefined): Coder {
  const { header } = dialect;
  if (!header) return bodyDecoder(dialect, { size: given });
  return new SizeHeaderDecoder((bytes, isAll) => {
    const declared = header.read(bytes, isAll);
    if (!declared) return undefined;
    const size = given ?? declared.size;
    if (size > declared.size)
      throw mismatch(`The header declares ${declared.size} bytes, fewer than the given size`, 0);
    const isExact = size === declared.size && !header.allowsOverrun;
    return bodyDecoder({ ...dialect, ...declared }, { size, isExact, offset: bytes.length });
  });
}

export function dialectFormat(name: string, options: OptionReader): BareFormat {
  refuseHardware(options, `${name} is a software format, and no paper gives a circuit for its tokens`);
  const dialect = DESCRIPTIONS[name](options);
  const level = options.integer('level', 1, 9) ?? 9;
  const size = options.integer('size', 0, dialect.header ? MAX_DECLARED_SIZE : Number.MAX_SAFE_INTEGER);
  return { canFlush: false, encoder: () => encoderOf(dialect, level, size), decoder: () => decoderOf(dialect, size) };
}
