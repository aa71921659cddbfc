// A job's input lies in shared memory, which is used again for later jobs. Copying each job to its worker
// instead kept the garbage collector busy, and cost lzHuffman a third of its gain from a second core.

/** V8 copies shared memory a word at a time only between aligned addresses, and otherwise a byte at a time. */
const ALIGNMENT = 8;
const MOST_SPARES = 16;

let spares: Slab[] = [];

export class Slab {
  readonly #memory: Buffer;
  #used = 0;

  private constructor(bytes: number) {
    this.#memory = Buffer.from(new SharedArrayBuffer(bytes));
  }

  static withRoomFor(bytes: number): Slab {
    const index = spares.findIndex((slab) => slab.room >= bytes);
    return index < 0 ? new Slab(bytes) : spares.splice(index, 1)[0];
  }

  static dropSpares(): void {
    spares = [];
  }

  get room(): number {
    return this.#memory.length - this.#used;
  }

  /** Copies the pieces end to end, and gives a view of the copy. */
  append(...pieces: Uint8Array[]): Uint8Array {
    const start = this.#used;
    let end = start;
    for (const piece of pieces) {
      // Unlike `set`, this is a plain copy at any alignment.
      if (piece.length > 0) this.#memory.fill(piece, end, end + piece.length);
      end += piece.length;
    }
    this.#used = Math.ceil(end / ALIGNMENT) * ALIGNMENT;
    return new Uint8Array(this.#memory.buffer, start, end - start);
  }

  /** No thread may use its views afterwards. */
  release(): void {
    this.#used = 0;
    if (spares.push(this) > MOST_SPARES) spares.shift();
  }
}
