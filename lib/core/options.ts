// The options that users see, as unions by codec and format. docs/api.md is their manual.
// spec/core/option-types.test.ts checks that they compile exactly where the declared options are accepted.
import type { PairStage } from '../codecs/pair/stage.js';
import type { BytesLike } from '../support/bytes.js';
import type { Pairing } from '../support/pair-table.js';

/** What `trace` needs of a Writable. */
export interface TraceDestination {
  write(text: string, callback: (error?: Error | null) => void): boolean;
  once?(event: 'close', listener: () => void): unknown;
  off?(event: 'close', listener: () => void): unknown;
}

/** What each option means. The types below say where it has a place. */
interface Meanings {
  /** 1 to 9: lower is quicker, higher is smaller. Default 6 (dialects: 9). The deflate formats also have 0. */
  level: number;
  /** N, how far back a match can reach: a power of two. Its range and its default depend on the codec. */
  windowSize: number;
  /** M, which bounds a match: 2 to 4096. Default 256 (lz77: 32). */
  lookahead: number;
  /** T: only a longer match is worth a pointer. 1 to M − 1. Default 2. */
  threshold: number;
  /** The byte that the window starts full of. Default 0 (okumura: 32). */
  fill: number;
  /** Starts the window. Only its last `windowSize` bytes are used. The decoder needs the same one. */
  dictionary: BytesLike;
  /** 'circuit' is LZSS's parse, with its N and M. Default 'priced', or 'circuit' with the hardware engine. */
  parse: 'priced' | 'circuit';
  /** One of zlib's strategies, such as `zlib.constants.Z_RLE`. Default 0. */
  strategy: number;
  /** The most stages to train, 1 to 8, or tables that both ends share. Default 4. */
  stages: number | readonly PairStage[];
  /** Where look-ups start, for stages that do not say. Default 'slide'. */
  pairing: Pairing;
  /** M, the coders that take the bytes in turn: 1 to 32. Default 8. */
  lanes: number;
  /** The clocks that a hardware coder needs for a symbol: 1 to 64. Default 8. It changes no byte. */
  coderLatency: number;
  /** How many earlier matches batchLz tries. Default 'full'. */
  search: 'full' | 'selective';
  /** batchLz's code for matches. Default 'extended'. */
  code: 'extended' | 'basic';
  /** The byte that begins a match. Default 0. */
  escape: number;
  /** W, the bits of a match's position, up to 15. Default 12 for okumura, and 11 for arduino. */
  windowBits: number;
  /** L, the bits of a match's length. Default 16 − W for okumura, and 4 for arduino. */
  lookaheadBits: number;
  /** The ring's slot for the first byte. Default: the ring's size less the longest match. */
  ringStart: number;
  /** Never write distance 1. Default true. */
  vram: boolean;
  /** The field of yaz0's header. Default 0. */
  alignment: number;
  /** Fills the file with zeros to a multiple of this. Default 4 for lz10 and lz11, and 1 for yaz0. */
  padTo: number;
  /** The plain size, without a frame. An encoder checks it; a decoder stops there and ignores the rest. */
  size: number;

  /** 'hardware' runs the paper's circuit clock by clock, and writes the same bytes. Default 'fast'. */
  engine: 'fast' | 'hardware';
  /** Receives the hardware engine's waveform as VCD, and is not ended. Streams only. */
  trace: TraceDestination;
  /** Puts every cell of the window, and of other arrays, in the waveform. Default false. */
  traceWindow: boolean;

  /** Whether a frame's blocks carry checksums. Default true. A decoder verifies any that it finds. */
  checksum: boolean;
  /** The most plain bytes in a block: 16 to 65536, or to 1 MiB for columnar. Default: that greatest value. */
  blockSize: number;
  /** After this many plain bytes, the frame ends and a new one begins. By default there is one frame. */
  frameSize: number;
  /**
   * The most worker threads that a Node stream or an awaited call uses, or 0 for none. Default 'auto', which
   * uses up to 4 once there is enough work. It changes no byte.
   */
  threads: 'auto' | number;
  /** Up to 8 codecs in one frame, applied first to last. */
  chain: readonly LinkOptions[];
}

type May<Name extends keyof Meanings> = { [Key in keyof Pick<Meanings, Name>]?: Meanings[Key] | undefined };
type Must<Name extends keyof Meanings> = Pick<Meanings, Name>;

/** Closes each member of a union to the options that it lacks. TypeScript would let it take those of the others. */
type Only<Options> = Options extends unknown
  ? Options & { [Name in Exclude<keyof Meanings | 'codec', keyof Options>]?: undefined }
  : never;

type FastOnly = { engine?: 'fast' | undefined };
type OnCircuit<Name extends keyof Meanings = never> = { engine: 'hardware' } & (
  | May<Name>
  | (May<Name | 'traceWindow'> & Must<'trace'>)
);
type Engines<OfCircuit extends keyof Meanings = never> = May<'engine'> | OnCircuit<OfCircuit>;

/** For a format with both parses, each of which has options of its own. */
type Parses<
  OfPriced extends keyof Meanings,
  OfCircuit extends keyof Meanings,
  OfEngine extends keyof Meanings = never,
> =
  | (FastOnly & May<'parse'>)
  | (FastOnly & May<OfPriced> & { parse?: 'priced' | undefined })
  | (May<'engine' | OfCircuit> & { parse: 'circuit' })
  | (OnCircuit<OfEngine> & May<OfCircuit> & { parse?: 'circuit' | undefined });

type Window = 'windowSize' | 'dictionary';

/** Each codec's own options. */
interface Settings {
  columnar: May<Window | 'level'> & FastOnly;
  lzHuffman: May<Window | 'level'> & FastOnly;
  lzRange: May<Window | 'level' | 'fill' | 'lanes'> & Parses<never, 'lookahead' | 'threshold', 'coderLatency'>;
  lzss: May<Window | 'level' | 'fill' | 'lookahead' | 'threshold'> & Engines;
  lz77: May<Window | 'fill' | 'lookahead'> & Engines;
  pair: May<'stages' | 'pairing'> & Engines;
  range: May<'lanes'> & Engines<'coderLatency'>;
  batchLz: May<'search' | 'code'> & FastOnly;
  escapeLz: May<'windowSize' | 'escape'> & Engines;
}

/** What else the codecs with a raw format take there. */
interface RawSettings {
  lzss: May<'size'>;
  lz77: May<'size'>;
  pair: May<'blockSize'> & { stages: readonly PairStage[] };
  range: May<'blockSize'>;
  batchLz: unknown;
  escapeLz: unknown;
}

type CodecName = keyof Settings;
type Frame = May<'checksum' | 'blockSize' | 'frameSize' | 'threads'> & { format?: 'frame' | undefined };
type Bare<Format, HasChecksum = false> = May<'threads'> & { format: Format; checksum?: HasChecksum | undefined };
type Codec<Name> = { codec?: Name | undefined };

type Framed<Name extends CodecName> = Name extends unknown ? Only<Codec<Name> & Settings[Name] & Frame> : never;
type Raw<Name> = Name extends keyof RawSettings
  ? Only<Codec<Name> & Settings[Name] & RawSettings[Name] & Bare<'raw'>>
  : never;
type OptionsOf<Name extends CodecName> = Framed<Name> | Raw<Name>;
type Named<Name extends CodecName> = Name extends unknown ? OptionsOf<Name> & { codec: Name } : never;

/** Options of gzip, deflate and deflate-raw. */
export type DeflateOptions = Only<
  Codec<'lzss'> &
    May<'level' | 'windowSize'> &
    Parses<'strategy', 'lookahead'> &
    (Bare<'gzip', true> | (May<'dictionary'> & (Bare<'deflate', true> | Bare<'deflate-raw'>)))
>;

type Ring = 'windowBits' | 'lookaheadBits' | 'ringStart';

type DialectOptions = Only<
  Codec<'lzss'> &
    May<'level' | 'size'> &
    FastOnly &
    (
      | (Bare<'okumura'> & May<Ring | 'fill'>)
      | (Bare<'arduino'> & May<Ring>)
      | (Bare<'heatshrink'> & Must<'windowBits' | 'lookaheadBits'>)
      | Bare<'szdd'>
      | (Bare<'lz10' | 'lz11'> & May<'vram' | 'padTo'>)
      | (Bare<'yaz0'> & May<'alignment' | 'padTo'>)
    )
>;

// A codec or a format may be chosen at run time, as in `{ format: isGzip ? 'gzip' : 'deflate' }`. TypeScript then needs
// one member that takes every choice, with the options that they share.

type Deflates = 'gzip' | 'deflate' | 'deflate-raw';
type Dialects = 'okumura' | 'arduino' | 'szdd' | 'lz10' | 'lz11' | 'yaz0';
type Levelled = 'columnar' | 'lzHuffman' | 'lzRange' | 'lzss';

type AnyCodec =
  | (Codec<CodecName> & FastOnly)
  | (Codec<Levelled> & May<Window | 'level'> & FastOnly)
  | (Codec<Levelled | 'lz77'> & May<Window> & FastOnly)
  | (Codec<Exclude<CodecName, 'columnar' | 'lzHuffman' | 'batchLz'>> & May<'engine'>);

type AnyFormat = Only<
  Codec<'lzss'> &
    May<'level' | 'threads'> &
    FastOnly &
    (
      | { format?: 'frame' | 'raw' | Deflates | Dialects | undefined }
      | { format?: 'frame' | 'gzip' | undefined }
      | ({ format?: 'frame' | 'raw' | Deflates | undefined } & May<'windowSize'>)
      | ({ format?: 'frame' | 'raw' | Exclude<Deflates, 'gzip'> | undefined } & May<Window>)
      | ({ format: Deflates } & May<'windowSize' | 'strategy'>)
    )
>;

/** Options of LZSS, in a frame or raw. */
export type OwnLzssOptions = OptionsOf<'lzss'>;
/** Options of the LZSS streams, which also write gzip, the deflate formats and the dialects. */
export type LzssOptions = OwnLzssOptions | DeflateOptions | DialectOptions | AnyFormat;
/** Options of LZ77. */
export type Lz77Options = OptionsOf<'lz77'>;
/** Options of the pair codec. */
export type PairOptions = OptionsOf<'pair'>;
/** Options of the range coder. */
export type RangeOptions = OptionsOf<'range'>;
/** Options of LZ with range coding. */
export type LzRangeOptions = OptionsOf<'lzRange'>;
/** Options of LZ with Huffman codes. */
export type LzHuffmanOptions = OptionsOf<'lzHuffman'>;
/** Options of the columnar codec. Its columns and its plain bytes are coded with lzHuffman. */
export type ColumnarOptions = OptionsOf<'columnar'>;
/** Options of batch LZ. */
export type BatchLzOptions = OptionsOf<'batchLz'>;
/** Options of escape-coded LZ. */
export type EscapeLzOptions = OptionsOf<'escapeLz'>;

/** One link of a chain. It is lzss unless it names a codec. */
export type LinkOptions =
  | { [Name in CodecName]: Only<Settings[Name] & (Name extends 'lzss' ? Codec<Name> : { codec: Name })> }[CodecName]
  | Only<AnyCodec>;

type ChainOptions = Only<Must<'chain'> & Frame>;

/** Options of any encoder. The codec is columnar by default, or lzss with an option that only lzss has. */
export type EncoderOptions =
  | ColumnarOptions
  | LzssOptions
  | Named<Exclude<CodecName, 'columnar' | 'lzss'>>
  | ChainOptions
  | Only<AnyCodec & Frame>;

/** Options of decoders. */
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

type LimitsWithout<Name extends keyof DecoderLimits> = Omit<DecoderLimits, Name> & { [Key in Name]?: undefined };

/** An encoder's options, with the limits that their format has. */
export type Decoding<Options> =
  Options extends Pick<Frame, 'format'>
    ? Options & DecoderLimits
    : Options extends { format?: 'frame' | 'gzip' | undefined } & FastOnly
      ? Options & LimitsWithout<'maxWindowSize' | 'dictionaries'>
      : Options & LimitsWithout<'maxWindowSize' | 'dictionaries' | 'salvage'>;

/** Options of any decoder: its encoder's, and limits. A frame names its own codec, so that may be left out. */
export type DecoderOptions = Decoding<EncoderOptions | Framed<CodecName>>;

/** Options of a message codec. */
export type MessageOptions = Extract<EncoderOptions, Pick<Frame, 'format'>> &
  Pick<DecoderLimits, 'maxOutputLength'> & {
    blockSize?: undefined;
    frameSize?: undefined;
    threads?: undefined;
    /** Each packet stands alone, on the `dictionary` or `stages`, so that any may be lost. Default false. */
    independent?: boolean | undefined;
  };
