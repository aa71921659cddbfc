// The options that users see. docs/api.md is their manual.
import type { PairStage } from '../codecs/pair/stage.js';
import type { BytesLike } from '../support/bytes.js';
import type { Pairing } from '../support/pair-table.js';

/** What `trace` needs of a Writable. */
export interface TraceDestination {
  write(text: string, callback: (error?: Error | null) => void): boolean;
  once?(event: 'close', listener: () => void): unknown;
  off?(event: 'close', listener: () => void): unknown;
}

interface EngineSettings {
  /** 'hardware' runs the paper's circuit clock by clock, and writes the same bytes. Default 'fast'. */
  engine?: 'fast' | 'hardware' | undefined;
  /** Receives the hardware engine's waveform as VCD, and is not ended. Streams only. */
  trace?: TraceDestination | undefined;
  /** Puts every cell of the window, and of other arrays, in the waveform. Default false. */
  traceWindow?: boolean | undefined;
}

interface WindowSettings extends EngineSettings {
  /** N, how far back a match can reach: a power of two from 4 to 65536. Default 8192 (lzRange: 1 MiB, up to 4). */
  windowSize?: number | undefined;
  /** M, which bounds a match: 2 to 4096. Default 256 (lz77: 32). */
  lookahead?: number | undefined;
  /** The byte that the window starts full of. Default 0 (okumura: 32). */
  fill?: number | undefined;
  /** Starts the window. Only its last `windowSize` bytes are used. The decoder needs the same one. */
  dictionary?: BytesLike | undefined;
}

interface LzssSettings extends WindowSettings {
  /** T: only a longer match is worth a pointer. 1 to M − 1. Default 2. */
  threshold?: number | undefined;
  /** 1 to 9: lower is quicker, higher is smaller. Default 6, which for lzss is the circuit's parse (dialects: 9). */
  level?: number | undefined;
}

interface PairSettings extends EngineSettings {
  /** The most stages to train, 1 to 8, or tables that both ends share. Default 4. */
  stages?: number | readonly PairStage[] | undefined;
  /** Where look-ups start, for stages that do not say. Default 'slide'. */
  pairing?: Pairing | undefined;
}

interface RangeSettings extends EngineSettings {
  /** M, the coders that take the bytes in turn: 1 to 32. Default 8. */
  lanes?: number | undefined;
  /** The clocks that a hardware coder needs for a symbol: 1 to 64. Default 8. It changes no byte. */
  coderLatency?: number | undefined;
}

interface LzRangeSettings extends LzssSettings, RangeSettings {
  /** 'circuit' is LZSS's parse, with its N, M and T. Default 'priced', or 'circuit' with the hardware engine. */
  parse?: 'priced' | 'circuit' | undefined;
}

interface LzHuffmanSettings extends Pick<WindowSettings, 'dictionary'> {
  engine?: 'fast' | undefined;
  /** 1 to 9: lower is quicker, higher is smaller. Default 6. */
  level?: number | undefined;
  /** How far back a match can reach: a power of two from 4 to 4 MiB. Default 512 KiB. */
  windowSize?: number | undefined;
}

interface BatchLzSettings {
  engine?: 'fast' | undefined;
  /** Default 'full'. */
  search?: 'full' | 'selective' | undefined;
  /** Default 'extended'. */
  code?: 'extended' | 'basic' | undefined;
}

interface EscapeLzSettings extends EngineSettings {
  /** 4 to 254. Default 254. */
  windowSize?: number | undefined;
  /** The byte that begins a match. Default 0. */
  escape?: number | undefined;
}

interface DialectSettings {
  /** W, the bits of a match's position, up to 15. Default 12 for okumura, 11 for arduino; heatshrink requires it. */
  windowBits?: number | undefined;
  /** L, the bits of a match's length. Default 16 − W for okumura, 4 for arduino; heatshrink requires it. */
  lookaheadBits?: number | undefined;
  /** okumura and arduino: the ring's slot for the first byte. Default: the ring's size less the longest match. */
  ringStart?: number | undefined;
  /** lz10 and lz11: never write distance 1. Default true. */
  vram?: boolean | undefined;
  /** yaz0: the header's field. Default 0. */
  alignment?: number | undefined;
  /** Fills the file with zeros to a multiple of this. Default 4 for lz10 and lz11, and 1 for yaz0. */
  padTo?: number | undefined;
}

interface Container<Name, Format = 'raw'> {
  codec?: Name | undefined;
  /** Default 'frame', which describes itself and has checksums. */
  format?: 'frame' | Format | undefined;
  /** Whether a frame's blocks carry checksums. Default true. A decoder verifies any that it finds. */
  checksum?: boolean | undefined;
  /**
   * The most worker threads that a Node stream or an awaited call uses, or 0 for none. Default 'auto', which
   * uses up to 4 once there is enough work. It changes no byte.
   */
  threads?: 'auto' | number | undefined;
  /** The most plain bytes in a block of a frame, of raw pair or of raw range: 16 to 65536. Default 65536. */
  blockSize?: number | undefined;
  /** After this many plain bytes, the frame ends and a new one begins. By default there is one frame. */
  frameSize?: number | undefined;
}

interface Sized {
  /** The plain size, without a frame. An encoder checks it; a decoder stops there and ignores the rest. */
  size?: number | undefined;
}

type DeflateFormat = 'gzip' | 'deflate' | 'deflate-raw';
type Dialect = 'okumura' | 'arduino' | 'heatshrink' | 'szdd' | 'lz10' | 'lz11' | 'yaz0';

/** Options of LZSS, in a frame, raw, or in someone else's format. */
export interface LzssOptions
  extends LzssSettings,
    DialectSettings,
    Container<'lzss', 'raw' | DeflateFormat | Dialect>,
    Sized {
  /**
   * gzip, deflate and deflate-raw: 'circuit' is LZSS's parse in fixed codes, with N up to 32768 and M up to 258.
   * Default 'priced', or 'circuit' with the hardware engine.
   */
  parse?: 'priced' | 'circuit' | undefined;
  /** gzip, deflate and deflate-raw: one of zlib's strategies, such as `zlib.constants.Z_RLE`. Default 0. */
  strategy?: number | undefined;
}
/** Options of LZ77. */
export interface Lz77Options extends WindowSettings, Container<'lz77'>, Sized {}
/** Options of the pair codec. */
export interface PairOptions extends PairSettings, Container<'pair'> {}
/** Options of the range coder. */
export interface RangeOptions extends RangeSettings, Container<'range'> {}
/** Options of LZ with range coding. */
export interface LzRangeOptions extends LzRangeSettings, Container<'lzRange', never> {}
/** Options of LZ with Huffman codes. */
export interface LzHuffmanOptions extends LzHuffmanSettings, Container<'lzHuffman', never> {}
/** Options of the columnar codec. Its columns and its plain bytes are coded with lzHuffman. */
export interface ColumnarOptions extends LzHuffmanSettings, Container<'columnar', never> {}
/** Options of batch LZ. */
export interface BatchLzOptions extends BatchLzSettings, Container<'batchLz'> {}
/** Options of escape-coded LZ. */
export interface EscapeLzOptions extends EscapeLzSettings, Container<'escapeLz'> {}

/** One link of a chain. */
export type LinkOptions =
  | (LzssSettings & { codec?: 'lzss' | undefined })
  | (WindowSettings & { codec: 'lz77' })
  | (PairSettings & { codec: 'pair' })
  | (RangeSettings & { codec: 'range' })
  | (LzRangeSettings & { codec: 'lzRange' })
  | (LzHuffmanSettings & { codec: 'lzHuffman' | 'columnar' })
  | (BatchLzSettings & { codec: 'batchLz' })
  | (EscapeLzSettings & { codec: 'escapeLz' });

interface ChainOptions extends Container<never, never> {
  /** Up to 8 codecs in one frame, applied first to last. */
  chain: readonly LinkOptions[];
}

/** Options of any encoder. The codec is columnar by default, or lzss with an option that only lzss has. */
export type EncoderOptions =
  | ColumnarOptions
  | LzssOptions
  | (Lz77Options & { codec: 'lz77' })
  | (PairOptions & { codec: 'pair' })
  | (RangeOptions & { codec: 'range' })
  | (LzRangeOptions & { codec: 'lzRange' })
  | (LzHuffmanOptions & { codec: 'lzHuffman' })
  | (BatchLzOptions & { codec: 'batchLz' })
  | (EscapeLzOptions & { codec: 'escapeLz' })
  | ChainOptions;

/** Options of every decoder. */
export interface DecoderLimits {
  /** Output past this is an error. Default: none for streams, 1 GiB for one-shot calls. */
  maxOutputLength?: number | undefined;
  /** A frame with a larger window is refused. Default 4 MiB. */
  maxWindowSize?: number | undefined;
  /** For frames made with different dictionaries. Each frame gets the one whose hash its header names. */
  dictionaries?: readonly BytesLike[] | undefined;
  /** Skips from damage to the next frame or gzip member. A Node stream emits 'damage' for each gap. Default false. */
  salvage?: boolean | undefined;
  /** Lets input that is cut short end normally, after all that could be verified. Default false. */
  partial?: boolean | undefined;
}

/** Options of any decoder: its encoder's, and limits. A frame names its own codec, so that may be left out. */
export type DecoderOptions = (
  | ColumnarOptions
  | LzssOptions
  | Lz77Options
  | PairOptions
  | RangeOptions
  | LzRangeOptions
  | LzHuffmanOptions
  | BatchLzOptions
  | EscapeLzOptions
  | ChainOptions
) &
  DecoderLimits;

/** Options of a message codec. */
export type MessageOptions = EncoderOptions &
  Pick<DecoderLimits, 'maxOutputLength'> & {
    format?: 'frame' | undefined;
    blockSize?: undefined;
    frameSize?: undefined;
    threads?: undefined;
    /** Each packet stands alone, on the `dictionary` or `stages`, so that any may be lost. Default false. */
    independent?: boolean | undefined;
  };
