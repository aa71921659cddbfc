// The hardware engine of any sliding-window format. The circuits make and obey the tokens; this packs them.
import type { ByteInput, ByteOutput } from '../../hardware/kit/circuit.js';
import { BitReader, BitWriter } from '../../support/bits.js';
import type { Steps } from '../../support/steps.js';
import type { BlockEncoder, Boundary, Coder, Sink } from '../codec.js';
import type { Simulation } from '../simulation.js';
import { OVERRUN, type Reading, type TokenReader } from './token-format.js';

export type TokenPacker<Token> = (bits: BitWriter, token: Token) => void;

/** How a decoding circuit's inputs are read from a raw format. */
export interface TokenSyntax<Input> {
  readonly isBitPacked: boolean;
  /** Adds one token's inputs, and returns its plain length. A fault is returned negated. */
  unpack(bits: BitReader, inputs: Input[], plainOffset: number): number;
  literal(byte: number): Input[];
}

/** Runs a block through an encoding circuit. */
export function* tokensOf<Token>(simulation: Simulation<ByteInput, Token>, plain: Uint8Array): Steps<Token[]> {
  const tokens: Token[] = [];
  yield* simulation.run({
    count: plain.length,
    input: (index) => ({ byte: plain[index], last: index === plain.length - 1 }),
    output: (token) => tokens.push(token),
  });
  return tokens;
}

/** Runs inputs through a decoding circuit. */
export function* bytesOf<Input>(
  simulation: Simulation<Input, ByteOutput>,
  inputs: readonly Input[],
): Steps<Uint8Array> {
  const bytes: number[] = [];
  yield* simulation.run({
    count: inputs.length,
    input: (index) => inputs[index],
    output: ({ byte }) => bytes.push(byte),
  });
  return new Uint8Array(bytes);
}

export function packAll<Token>(pack: TokenPacker<Token>): (tokens: readonly Token[]) => Uint8Array {
  return (tokens) => {
    const bits = new BitWriter();
    for (const token of tokens) pack(bits, token);
    return bits.finish();
  };
}

export function circuitBlockEncoder<Token>(
  simulation: Simulation<ByteInput, Token>,
  writePayload: (tokens: readonly Token[]) => Uint8Array,
): BlockEncoder {
  return {
    *encode(plain, limit): Steps<Uint8Array | undefined> {
      const payload = writePayload(yield* tokensOf(simulation, plain));
      return payload.length <= limit ? payload : undefined;
    },
  };
}

/** The input of one run, so that a huge write's output leaves as it is made. */
export const RUN_BYTES: number = 4096;

/** Gives a stream's bytes to an encoding circuit. It holds one back, until it knows whether that is the last. */
export class ByteFeeder<Token> {
  readonly #simulation: Simulation<ByteInput, Token>;
  #held: number[] = [];

  constructor(simulation: Simulation<ByteInput, Token>) {
    this.#simulation = simulation;
  }

  feed(piece: Uint8Array, output: (token: Token) => void): Steps {
    const bytes = [...this.#held, ...piece];
    this.#held = bytes.splice(-1);
    return this.#run(bytes, false, output);
  }

  /** Runs until all tokens have left. The window stays, so more bytes may follow. */
  finish(output: (token: Token) => void): Steps {
    return this.#run(this.#held.splice(0), true, output);
  }

  #run(bytes: readonly number[], last: boolean, output: (token: Token) => void): Steps {
    const input = (index: number): ByteInput => ({ byte: bytes[index], last });
    return this.#simulation.run({ count: bytes.length, input, output, isOpen: !last });
  }
}

/** The encoder of a bare stream of tokens. */
export class CircuitEncoder<Token> implements Coder {
  bytesIn = 0;
  readonly #feeder: ByteFeeder<Token>;
  readonly #pack: (token: Token) => void;
  readonly #bits = new BitWriter();

  constructor(simulation: Simulation<ByteInput, Token>, pack: TokenPacker<Token>) {
    this.#feeder = new ByteFeeder(simulation);
    this.#pack = (token) => pack(this.#bits, token);
  }

  *code(input: Uint8Array, boundary: Boundary, sink: Sink): Steps {
    for (let at = 0; at < input.length; at += RUN_BYTES) {
      const piece = input.subarray(at, at + RUN_BYTES);
      this.bytesIn += piece.length;
      yield* this.#feeder.feed(piece, this.#pack);
      sink.write(this.#bits.take());
    }
    if (boundary !== 'end') return;
    yield* this.#feeder.finish(this.#pack);
    sink.write(this.#bits.finish());
  }
}

export class CircuitReader<Input> implements TokenReader {
  readonly isBitPacked: boolean;
  readonly #simulation: Simulation<Input, ByteOutput>;
  readonly #syntax: TokenSyntax<Input>;
  #plainBytes = 0;

  constructor(simulation: Simulation<Input, ByteOutput>, syntax: TokenSyntax<Input>) {
    this.isBitPacked = syntax.isBitPacked;
    this.#simulation = simulation;
    this.#syntax = syntax;
  }

  *read(bytes: Uint8Array, carry: number, wanted: number, limit: number): Steps<Reading> {
    const bits = new BitReader(bytes, carry);
    const inputs: Input[] = [];
    let [doneBits, doneInputs, produced, fault] = [carry, 0, 0, 0];
    while (produced < wanted) {
      const length = this.#syntax.unpack(bits, inputs, this.#plainBytes + produced);
      if (bits.ranOut) break;
      fault = length < 0 ? -length : produced + length > limit ? OVERRUN : 0;
      if (fault) break;
      [doneBits, doneInputs, produced] = [bits.at, inputs.length, produced + length];
    }
    inputs.length = doneInputs;
    this.#plainBytes += produced;
    return { output: yield* bytesOf(this.#simulation, inputs), doneBytes: doneBits >> 3, carry: doneBits & 7, fault };
  }

  /** A stored block passes through the circuit as literals, and takes their clocks. */
  *noteStored(plain: Uint8Array): Steps {
    this.#plainBytes += plain.length;
    yield* bytesOf(this.#simulation, [...plain].flatMap(this.#syntax.literal));
  }
}
