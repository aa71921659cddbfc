import { PassThrough } from 'node:stream';
import { collect, through, turns } from './streams.js';

export async function traceOf(create, options, input) {
  const trace = new PassThrough();
  const chunks = collect(trace);
  const stream = create({ ...options, engine: 'hardware', trace });
  await through(stream, [input]);
  await turns();
  return { vcd: Buffer.concat(chunks).toString(), stats: stream.stats };
}

/** A signal's value in each clock. `path` starts below the top scope. */
export function valuesOf(vcd, path) {
  const scopes = [];
  const values = [];
  let [id, value] = [];
  for (const line of vcd.split('\n')) {
    const words = line.trim().split(/\s+/);
    if (words[0] === '$scope') scopes.push(words[2]);
    else if (words[0] === '$upscope') scopes.pop();
    else if (words[0] === '$var' && [...scopes.slice(1), words[4]].join('.') === path) id = words[3];
    else if (/^#\d*5$/.test(line)) values.push(value);
    else if (/^b[01]+ /.test(line) && words[1] === id) value = Number.parseInt(words[0].slice(1), 2);
    else if (/^[01]/.test(line) && line.slice(1) === id) value = Number(line[0]);
  }
  return values;
}
