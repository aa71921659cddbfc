import { Window } from '../../support/window.js';
import type { BlockRunner } from '../block-runner.js';
import type { Coder } from '../codec.js';
import type { Deflated } from './block-coder.js';
import { CircuitParseEncoder } from './circuit-encoder.js';
import type { Settings } from './definition.js';
import { FastTokenWriter } from './fast-token-writer.js';
import { PricedEncoder } from './priced-encoder.js';
import { StreamWriter } from './stream-writer.js';
import type { Wrapper } from './wrapper.js';

export function encoderOf(wrapper: Wrapper, settings: Settings, runner?: BlockRunner<Deflated>): Coder {
  const { level, windowSize, lookahead, dictionary } = settings;
  const writer = new StreamWriter(wrapper, settings);
  if (level !== undefined) return new PricedEncoder(writer, level, dictionary?.tail, runner);
  const window = new Window(windowSize, undefined, dictionary?.tail);
  return new CircuitParseEncoder(writer, new FastTokenWriter(window, lookahead));
}
