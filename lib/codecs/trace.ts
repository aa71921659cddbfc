import { VcdWriter } from '../hardware/kit/vcd.js';

const TRACE_CHUNK = 16384;

/** A waveform on its way to one destination. */
export class Trace {
  readonly writer: VcdWriter = new VcdWriter();
  readonly #write: (text: string) => void;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  /** Passes on what has been recorded, once there is a fair amount or the clock has stopped. */
  send(hasStopped: boolean): void {
    const { writer } = this;
    writer.begin();
    if (writer.text.length < (hasStopped ? 1 : TRACE_CHUNK)) return;
    this.#write(writer.text);
    writer.text = '';
  }
}
