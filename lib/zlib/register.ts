// Importing this puts our functions into node:zlib, for the whole process. It leaves Node's classes alone, because
// packages such as tar and pngjs reach into their private members.
import { attempt } from '../support/errors.js';
import zlib from '../zlib.js';
import { functionNamesOf, MODES, nodeZlib } from './options.js';

// Where WebAssembly cannot start, as under `ulimit -v`, the program is better off with Node's own.
if (attempt(() => zlib.deflateRawSync('probe'))) {
  // Node's `create…` functions are read-only, but may be defined again.
  for (const name of MODES.flatMap(functionNamesOf))
    Object.defineProperty(nodeZlib, name, { value: Reflect.get(zlib, name) });
  // Named imports follow, even those of modules that were loaded before.
  process.getBuiltinModule('node:module').syncBuiltinESMExports();
}
