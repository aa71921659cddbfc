const { readFileSync } = require('node:fs');
const { encodeSync } = require('latchpack');
const { PahlC } = require('latchpack/hardware');
const { decodeSync } = require('latchpack/web');

const plain = readFileSync(process.argv[2]);
if (!plain.equals(decodeSync(encodeSync(plain)))) throw new Error('The file is not restored');
if (!new PahlC().tick({ byte: 0 }).taken) throw new Error('The circuit takes no input');
console.log('require: restored');
