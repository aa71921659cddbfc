// Ties a dialect's description to the shared search, parser and token kernels.
import { parserAt } from '../../kernels/lz-parser.js';
import { Window } from '../../support/window.js';
import type { BareFormat, Coder } from '../codec.js';
import { LEVEL, SIZE } from '../lz/settings.js';
import { checkingSize, MAX_DECLARED_SIZE, SizeHeaderDecoder, SizeHeaderEncoder } from '../lz/size-header.js';
import { type Extent, FastReader, TokenDecoder } from '../lz/token-decoder.js';
import { TokenEncoder } from '../lz/token-encoder.js';
import type { TokenFormat } from '../lz/token-format.js';
import { ContainerDecoder } from './container-decoder.js';
import { CONTAINERS } from './containers.js';
import { DESCRIPTIONS } from './descriptions.js';
import type { Description, Dialect } from './dialect.js';
import { extentOf } from './headers.js';

interface DialectSettings {
  readonly dialect: Dialect;
  readonly level: number;
  readonly size: number | undefined;
}

const BEST_LEVEL = { ...LEVEL, default: 9 } as const;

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

function encoderOf({ dialect, level, size }: DialectSettings): Coder {
  const { windowSize, fill, matchBands, safe, header, padTo = 1 } = dialect;
  const window = new Window(safe?.maxDistance ?? windowSize, safe?.avoidsFill ? undefined : fill);
  const body = new TokenEncoder(window, formatOf(dialect, safe), parserAt(level, { literalBits: 9, matchBands }));
  return header ? new SizeHeaderEncoder(body, { header: header.write, size, padTo }) : checkingSize(body, size);
}

function bodyDecoder(dialect: Dialect, extent: Extent): TokenDecoder {
  return new TokenDecoder(
    new FastReader(new Window(dialect.windowSize, dialect.fill), formatOf(dialect, undefined)),
    extent,
  );
}

function decoderOf({ dialect, size: given }: DialectSettings, name: string): Coder {
  const container = CONTAINERS.find(({ format }) => format === name);
  if (container) return new ContainerDecoder(container, given, (extent) => bodyDecoder(dialect, extent));
  const { header } = dialect;
  if (!header) return bodyDecoder(dialect, { size: given });
  return new SizeHeaderDecoder((bytes, isAll) => {
    const declared = header.read(bytes, isAll);
    if (!declared) return undefined;
    const extent = { ...extentOf(declared.size, given), ...(header.allowsOverrun && { isExact: false }) };
    return bodyDecoder({ ...dialect, ...declared }, { ...extent, offset: bytes.length });
  });
}

function bareFormatOf({ name, options, read }: Description): BareFormat<DialectSettings> {
  return {
    name,
    options: [...options, BEST_LEVEL, SIZE],
    noCircuit: `${name} is a software format, and no paper gives a circuit for its tokens`,
    readSettings(reader) {
      const dialect = read(reader);
      const size = dialect.header ? reader.readUpTo(SIZE, MAX_DECLARED_SIZE) : reader.read(SIZE);
      return { dialect, level: reader.read(BEST_LEVEL), size };
    },
    encoder: { fast: encoderOf },
    decoder: { fast: (settings) => decoderOf(settings, name) },
  };
}

export const DIALECTS: readonly BareFormat[] = DESCRIPTIONS.map(bareFormatOf);
