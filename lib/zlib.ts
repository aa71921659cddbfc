// latchpack/zlib: what node:zlib exports, with our deflate family in it. docs/zlib.md is its manual.
import type * as NodeZlib from 'node:zlib';
import { members } from './zlib/module.js';
import type { ZlibStream } from './zlib/streams.js';

export type { BrotliOptions, CompressCallback, InputType, Zlib, ZlibOptions, ZlibParams, ZlibReset } from 'node:zlib';

/** The type that Node's own member has, if the installed types of Node know it. */
type Member<Name extends string> = typeof NodeZlib extends Readonly<Record<Name, infer Type>> ? Type : undefined;

interface Class<Stream> {
  new (options?: NodeZlib.ZlibOptions): Stream;
  readonly prototype: Stream;
}

export type Deflate = NodeZlib.Deflate & ZlibStream;
export type Inflate = NodeZlib.Inflate & ZlibStream;
export type Gzip = NodeZlib.Gzip & ZlibStream;
export type Gunzip = NodeZlib.Gunzip & ZlibStream;
export type DeflateRaw = NodeZlib.DeflateRaw & ZlibStream;
export type InflateRaw = NodeZlib.InflateRaw & ZlibStream;
export type Unzip = NodeZlib.Unzip & ZlibStream;
export type BrotliCompress = NodeZlib.BrotliCompress;
export type BrotliDecompress = NodeZlib.BrotliDecompress;

type Classes = {
  Deflate: Class<Deflate>;
  Inflate: Class<Inflate>;
  Gzip: Class<Gzip>;
  Gunzip: Class<Gunzip>;
  DeflateRaw: Class<DeflateRaw>;
  InflateRaw: Class<InflateRaw>;
  Unzip: Class<Unzip>;
};
type Module = typeof NodeZlib & Classes & { readonly codes: Readonly<Record<string, string | number>> };

const zlib: Module = members as Module;
/** Programs also name types through the default import, as in `zlib.Gzip`. */
declare namespace zlib {
  type Deflate = NodeZlib.Deflate;
  type Inflate = NodeZlib.Inflate;
  type Gzip = NodeZlib.Gzip;
  type Gunzip = NodeZlib.Gunzip;
  type DeflateRaw = NodeZlib.DeflateRaw;
  type InflateRaw = NodeZlib.InflateRaw;
  type Unzip = NodeZlib.Unzip;
  type BrotliCompress = NodeZlib.BrotliCompress;
  type BrotliDecompress = NodeZlib.BrotliDecompress;
  type BrotliOptions = NodeZlib.BrotliOptions;
  type CompressCallback = NodeZlib.CompressCallback;
  type InputType = NodeZlib.InputType;
  type Zlib = NodeZlib.Zlib;
  type ZlibOptions = NodeZlib.ZlibOptions;
  type ZlibParams = NodeZlib.ZlibParams;
  type ZlibReset = NodeZlib.ZlibReset;
}
/** It also has the members that only some versions of Node have. */
const anyMember = members as Readonly<Record<string, never>>;

// require() gives the same object, with the constants that older programs read straight from it.
export { zlib as default, zlib as 'module.exports' };

export const Deflate: Class<Deflate> = zlib.Deflate;
export const createDeflate: (options?: NodeZlib.ZlibOptions) => Deflate = anyMember.createDeflate;
export const deflate: typeof NodeZlib.deflate = zlib.deflate;
export const deflateSync: typeof NodeZlib.deflateSync = zlib.deflateSync;

export const Inflate: Class<Inflate> = zlib.Inflate;
export const createInflate: (options?: NodeZlib.ZlibOptions) => Inflate = anyMember.createInflate;
export const inflate: typeof NodeZlib.inflate = zlib.inflate;
export const inflateSync: typeof NodeZlib.inflateSync = zlib.inflateSync;

export const Gzip: Class<Gzip> = zlib.Gzip;
export const createGzip: (options?: NodeZlib.ZlibOptions) => Gzip = anyMember.createGzip;
export const gzip: typeof NodeZlib.gzip = zlib.gzip;
export const gzipSync: typeof NodeZlib.gzipSync = zlib.gzipSync;

export const Gunzip: Class<Gunzip> = zlib.Gunzip;
export const createGunzip: (options?: NodeZlib.ZlibOptions) => Gunzip = anyMember.createGunzip;
export const gunzip: typeof NodeZlib.gunzip = zlib.gunzip;
export const gunzipSync: typeof NodeZlib.gunzipSync = zlib.gunzipSync;

export const DeflateRaw: Class<DeflateRaw> = zlib.DeflateRaw;
export const createDeflateRaw: (options?: NodeZlib.ZlibOptions) => DeflateRaw = anyMember.createDeflateRaw;
export const deflateRaw: typeof NodeZlib.deflateRaw = zlib.deflateRaw;
export const deflateRawSync: typeof NodeZlib.deflateRawSync = zlib.deflateRawSync;

export const InflateRaw: Class<InflateRaw> = zlib.InflateRaw;
export const createInflateRaw: (options?: NodeZlib.ZlibOptions) => InflateRaw = anyMember.createInflateRaw;
export const inflateRaw: typeof NodeZlib.inflateRaw = zlib.inflateRaw;
export const inflateRawSync: typeof NodeZlib.inflateRawSync = zlib.inflateRawSync;

export const Unzip: Class<Unzip> = zlib.Unzip;
export const createUnzip: (options?: NodeZlib.ZlibOptions) => Unzip = anyMember.createUnzip;
export const unzip: typeof NodeZlib.unzip = zlib.unzip;
export const unzipSync: typeof NodeZlib.unzipSync = zlib.unzipSync;

export const constants: typeof NodeZlib.constants = zlib.constants;
export const codes: Module['codes'] = zlib.codes;
export const crc32: (data: string | ArrayBufferView, value?: number) => number = anyMember.crc32;

// These are Node's own. They are undefined in a browser, and where the version of Node lacks them.
export const BrotliCompress: Member<'BrotliCompress'> = anyMember.BrotliCompress;
export const createBrotliCompress: Member<'createBrotliCompress'> = anyMember.createBrotliCompress;
export const brotliCompress: Member<'brotliCompress'> = anyMember.brotliCompress;
export const brotliCompressSync: Member<'brotliCompressSync'> = anyMember.brotliCompressSync;
export const BrotliDecompress: Member<'BrotliDecompress'> = anyMember.BrotliDecompress;
export const createBrotliDecompress: Member<'createBrotliDecompress'> = anyMember.createBrotliDecompress;
export const brotliDecompress: Member<'brotliDecompress'> = anyMember.brotliDecompress;
export const brotliDecompressSync: Member<'brotliDecompressSync'> = anyMember.brotliDecompressSync;
export const ZstdCompress: Member<'ZstdCompress'> = anyMember.ZstdCompress;
export const createZstdCompress: Member<'createZstdCompress'> = anyMember.createZstdCompress;
export const zstdCompress: Member<'zstdCompress'> = anyMember.zstdCompress;
export const zstdCompressSync: Member<'zstdCompressSync'> = anyMember.zstdCompressSync;
export const ZstdDecompress: Member<'ZstdDecompress'> = anyMember.ZstdDecompress;
export const createZstdDecompress: Member<'createZstdDecompress'> = anyMember.createZstdDecompress;
export const zstdDecompress: Member<'zstdDecompress'> = anyMember.zstdDecompress;
export const zstdDecompressSync: Member<'zstdDecompressSync'> = anyMember.zstdDecompressSync;
export const ZipEntry: Member<'ZipEntry'> = anyMember.ZipEntry;
export const ZipFile: Member<'ZipFile'> = anyMember.ZipFile;
export const ZipBuffer: Member<'ZipBuffer'> = anyMember.ZipBuffer;
export const createZipArchive: Member<'createZipArchive'> = anyMember.createZipArchive;
export const createZipArchiveSync: Member<'createZipArchiveSync'> = anyMember.createZipArchiveSync;
export const zipFiles: Member<'zipFiles'> = anyMember.zipFiles;
export const getMaxZipContentSize: Member<'getMaxZipContentSize'> = anyMember.getMaxZipContentSize;
export const setMaxZipContentSize: Member<'setMaxZipContentSize'> = anyMember.setMaxZipContentSize;
