// Watches PAHL-C code the thesis's example, and then writes the same run as a waveform for GTKWave.
import { createWriteStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { createLz77Encoder } from 'latchpack';
import { PahlC } from 'latchpack/hardware';

const sizes = { windowSize: 4, lookahead: 4, fill: 0x61 };
const input = Buffer.from('ababbababaa');

const circuit = new PahlC(sizes);
const cells = (name) => [0, 1, 2, 3].map((cell) => circuit.read(name, cell));
console.log('clock window decided token');
for (let at = 0; at < input.length || !circuit.idle; ) {
  const state = `${String(circuit.cycles).padStart(5)} ${String.fromCharCode(...cells('window'))}   ${cells('cell1').join('')}`;
  const { taken, output } = circuit.tick(
    at < input.length ? { byte: input[at], last: at === input.length - 1 } : undefined,
  );
  if (taken) at++;
  console.log(
    output ? `${state}    P ${output.position}, L ${output.length}, ${String.fromCharCode(output.byte)}` : state,
  );
}

const path = process.argv[2] ?? 'pahl-c.vcd';
const trace = createWriteStream(path);
const encoder = createLz77Encoder({ ...sizes, format: 'raw', engine: 'hardware', trace, traceWindow: true });
const packed = await buffer(encoder.end(input));
trace.end();
console.log(`${packed.toString('hex')} in ${encoder.stats.cycles} clocks; the waveform is in ${path}`);
