export function inputsOf(bytes) {
  const all = Buffer.from(bytes);
  return Array.from(all, (byte, index) => ({ byte, last: index === all.length - 1 }));
}

/** Ticks until all inputs are taken and `isDone`. Gives each output and each input's clock. */
export function drive(circuit, inputs, { pauses = () => false, isDone = () => circuit.idle, onTick } = {}) {
  const [outputs, outputClocks, inputClocks] = [[], [], []];
  while (inputClocks.length < inputs.length || !isDone()) {
    const [clock, isReady] = [circuit.cycles, !pauses()];
    const { taken, output } = circuit.tick(pauses() ? undefined : inputs[inputClocks.length], isReady);
    if (taken) inputClocks.push(clock);
    if (output && isReady) {
      outputs.push(output);
      outputClocks.push(clock);
    }
    onTick?.();
  }
  return { outputs, outputClocks, inputClocks };
}

export function bytesIn({ outputs }) {
  return Buffer.from(outputs.map(({ byte }) => byte));
}
