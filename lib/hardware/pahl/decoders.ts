// PAHL-D and PAHL-LZSS-D. An N-input multiplexer reads one byte of the window, which is output and also shifted in.
// The match's next byte has then moved to the same position.
import { type ByteOutput, requireFields } from '../kit/circuit.js';
import { Part } from '../kit/clock.js';
import { Flag, Register } from '../kit/register.js';
import type { Control, Datapath } from './datapath.js';
import { type LzssSettings, type PahlSettings, positionBits } from './settings.js';
import { type Lz77Token, type LzssToken, requireLength } from './tokens.js';

/** The multiplexer feeds the window that it reads, so one position serves a whole match. */
abstract class DecoderControl<Token, Settings extends PahlSettings = PahlSettings>
  implements Control<Token, ByteOutput>
{
  protected readonly part: Part;
  protected readonly busy: Flag;
  protected readonly path: Datapath<Settings>;
  readonly #position: Register;

  constructor(path: Datapath<Settings>) {
    this.path = path;
    this.part = new Part(path.top, 'decoder');
    this.busy = new Flag(this.part, 'busy');
    this.#position = new Register(this.part, 'position', positionBits(path.settings));
  }

  get isBusy(): boolean {
    return this.busy.isSet;
  }

  readonly isStarved = false;

  get inputReady(): boolean {
    return !this.isBusy;
  }

  get idle(): boolean {
    return !this.isBusy;
  }

  abstract evaluate(token: Token | undefined): ByteOutput | undefined;

  protected latch(position: number, length: number): undefined {
    this.#position.set(position);
    this.path.counter.set(length);
    this.busy.setTo(true);
  }

  protected copy(): ByteOutput {
    this.path.counter.add(-1);
    return this.emit(this.path.window.select(this.#position.value));
  }

  protected emit(byte: number): ByteOutput {
    this.path.window.shiftForward(byte);
    return { byte };
  }
}

/** PAHL-D (3.2.2). A token takes one clock to latch, L to copy and one for its byte. */
export class Lz77DecoderControl extends DecoderControl<Lz77Token> {
  readonly #byte = new Register(this.part, 'byte', 8);

  evaluate(token: Lz77Token | undefined): ByteOutput | undefined {
    if (token) {
      requireFields(token, 'position', 'length', 'byte');
      requireLength(token.length, 0, this.path.settings.lookahead - 1);
      this.#byte.set(token.byte);
      return this.latch(token.position, token.length);
    }
    if (!this.isBusy) return undefined;
    if (this.path.counter.value > 0) return this.copy();
    this.busy.setTo(false);
    return this.emit(this.#byte.value);
  }
}

/** PAHL-LZSS-D (4.4.1). A literal passes in its own clock. A pointer takes one to latch and L to copy. */
export class LzssDecoderControl extends DecoderControl<LzssToken, LzssSettings> {
  evaluate(token: LzssToken | undefined): ByteOutput | undefined {
    if (token?.flag) {
      requireFields(token, 'position', 'length');
      requireLength(token.length, this.path.settings.threshold + 1, this.path.settings.lookahead);
      return this.latch(token.position, token.length);
    }
    if (token) {
      requireFields(token, 'flag', 'byte');
      return this.emit(token.byte);
    }
    if (!this.isBusy) return undefined;
    this.busy.setTo(this.path.counter.value > 1);
    return this.copy();
  }
}
