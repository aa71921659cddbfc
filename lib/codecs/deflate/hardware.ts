import { EmptyWindowLzssC, PahlLzssD } from '../../hardware/pahl/one-way.js';
import type { Hardware } from '../circuit-monitor.js';
import type { Coder } from '../codec.js';
import { Simulation } from '../simulation.js';
import { CircuitParseEncoder } from './circuit-encoder.js';
import type { Settings } from './definition.js';
import { HardwareInflater } from './hardware-inflater.js';
import { HardwareTokenWriter } from './hardware-token-writer.js';
import { StreamReader } from './stream-reader.js';
import { StreamWriter } from './stream-writer.js';
import { MAX_LENGTH, MIN_LENGTH, WINDOW_BYTES, type Wrapper } from './wrapper.js';

const THRESHOLD = MIN_LENGTH - 1;

export function encoderOf(wrapper: Wrapper, settings: Settings, hardware: Hardware): Coder {
  const { windowSize, lookahead, dictionary } = settings;
  const circuit = new EmptyWindowLzssC({
    windowSize,
    lookahead,
    threshold: THRESHOLD,
    fill: 0,
    dictionary: dictionary?.tail,
  });
  const tokens = new HardwareTokenWriter(new Simulation(circuit, hardware), windowSize);
  return new CircuitParseEncoder(new StreamWriter(wrapper, settings), tokens);
}

/** The circuit has the greatest sizes, so that it reads any encoder's stream. */
export function decoderOf(wrapper: Wrapper, { dictionary }: Settings, hardware: Hardware): Coder {
  const sizes = { windowSize: WINDOW_BYTES, lookahead: MAX_LENGTH, threshold: THRESHOLD };
  const circuit = new PahlLzssD({ ...sizes, dictionary: dictionary?.tail });
  return new StreamReader(wrapper, dictionary, new HardwareInflater(new Simulation(circuit, hardware)));
}
