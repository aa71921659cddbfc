/** About 1 KB for a bench that is given no file: lines of a log, a long run, and every byte value. */
export function builtInSample(): Uint8Array {
  const events = ['pump started', 'valve opened', 'level is normal', 'valve closed', 'level is high'];
  const lines = Array.from(
    { length: 16 },
    (_, line) => `12:${10 + line * 3}:07 sensor ${(line * 7) % 4}: ${events[(line * line) % 7] ?? events[3]}\n`,
  );
  const text = new TextEncoder().encode(`${lines.join('')}${'-'.repeat(300)}\n`);
  return Uint8Array.from([...text, ...Array.from({ length: 256 }, (_, at) => (at * 37) % 256)]);
}
