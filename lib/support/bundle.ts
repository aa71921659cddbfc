/**
 * The build sets this for the `latchpack/decode/*` entries, and then drops the code that it rules out.
 * Those entries have no chains, no hardware engine and no checksum without WebAssembly. They do not name other
 * formats by their magic, and each of their streams keeps its own copy of a dictionary.
 */
export const IS_SMALL_BUNDLE: boolean = false;
