// Only compiled, never run.

import { createReadStream, createWriteStream } from 'node:fs';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { connect as connectSecurely } from 'node:tls';
import {
  type CompressedSocket,
  createDecoder,
  createEncoder,
  createLzssEncoder,
  createMessageCodec,
  createPairFramer,
  createPairStage,
  decode,
  encodeSync,
  LatchpackError,
  type PairStage,
  trainPairStages,
  wrapSocket,
} from 'latchpack';
import { decodeSync as decodeColumnar } from 'latchpack/decode/columnar';
import { analyze, type LzssToken, PahlLzss, PahlLzssC } from 'latchpack/hardware';
import { packStrings } from 'latchpack/strings';
import { DecoderStream, EncoderStream } from 'latchpack/web';
import zlib, { gzipSync } from 'latchpack/zlib';
// check-package writes this file with --train.
import stagesFile from './stages.json' with { type: 'json' };

const options = { codec: 'lzRange', level: 9, dictionary: 'abc' } as const;
await pipeline(createReadStream('a'), createEncoder(options), createDecoder(options), createWriteStream('b'));
createLzssEncoder({ engine: 'hardware', trace: createWriteStream('a.vcd'), highWaterMark: 1 }).flush(
  (error) => error?.message,
);
createReadStream('a')
  .pipe(wrapSocket(connect(1), { maxWindowSize: 8192 }))
  .pipe(process.stdout);

const secure = wrapSocket(connectSecurely(1)).setTimeout(1000).setKeepAlive(true).unref();
export const peer: [string | undefined, string] = [secure.remoteAddress, secure.getPeerCertificate().fingerprint];
export const anySocket: CompressedSocket = secure;
secure.transport.disableRenegotiation();
// @ts-expect-error: a plain socket may have no certificate to give
wrapSocket(connect(1)).getPeerCertificate();

const stages: PairStage[] = trainPairStages(['a', Buffer.of(1)], { pairing: 'boundary' });
await pipeline(createReadStream('a'), createPairStage(stages[0]), createPairFramer(), createWriteStream('b'));

export const packed: Buffer = encodeSync('a', [{ codec: 'pair', stages }, { codec: 'range' }]);
export const fromFile: Buffer = encodeSync('a', { codec: 'pair', stages: stagesFile });
export const pairing: 'slide' | 'fixed' | 'boundary' | undefined = trainPairStages(['a'])[0].pairing;
createPairStage(stagesFile[0]);
export const blob: Blob = new Blob([encodeSync('a')]);
export const cycles: number | undefined = (await decode(packed, { info: true })).stats.cycles;
export const packet: Buffer = createMessageCodec({ independent: true }).encode('a');
export const token: LzssToken | undefined = new PahlLzssC({ threshold: 1 }).tick({ byte: 1, last: true }).output;
export const taken: boolean = new PahlLzss().tick({ switch: true }).taken;
export const gates: number = analyze('a').designs[0].encoder.gates;
export const body: Response = new Response(
  new Blob([]).stream().pipeThrough(new EncoderStream()).pipeThrough(new DecoderStream()),
);
export const offsetOf = (error: unknown): number | undefined =>
  error instanceof LatchpackError ? error.offset : undefined;
export const restored: Uint8Array = decodeColumnar(encodeSync('a'));
export const word: string = packStrings(['a']).get(0);
export const gunzipped: Buffer = zlib.gunzipSync(gzipSync('a', { level: 9 }));

// @ts-expect-error: LZSS has no lanes
createLzssEncoder({ lanes: 2 });
// @ts-expect-error: no such codec
createEncoder({ codec: 'zip' });
