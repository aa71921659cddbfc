// Every mode but the default. They are loaded together, and only when one is selected, so that the default starts quickly.
export { run as analyze } from './analyze.js';
export { run as append } from './append.js';
export { helpText } from './help.js';
export { run as list } from './list.js';
export { run as range } from './range.js';
export { run as rtl } from './rtl.js';
export { run as train } from './train.js';
export { run as trainDictionary } from './train-dictionary.js';
export { run as vectors } from './vectors.js';
