// An append stream as pino's destination, beside pino's own.

import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import pino from 'pino';
import { createAppendStream } from '../../dist/file.node.js';
import { events } from '../support/samples.js';
import { printTable, ROUNDS, times } from './measure.js';

const RECORDS = events(20_000).map((line) => JSON.parse(line));

const DESTINATIONS = {
  'pino.destination': (path) => pino.destination(path),
  createAppendStream: (path) => createAppendStream(path),
  'with flushInterval: 1000': (path) => createAppendStream(path, { flushInterval: 1000 }),
};

/** The time leaves out the end, which syncs the file. */
async function measure(path, open, linesPerTurn) {
  const destination = open(path);
  const logger = pino(destination);
  const started = performance.now();
  for (const [index, record] of RECORDS.entries()) {
    logger.info(record);
    if ((index + 1) % linesPerTurn === 0) await nextTurn();
  }
  while (destination.writableLength > 0) await nextTurn();
  const ms = performance.now() - started;
  destination.end();
  await once(destination, 'close');
  const { size } = statSync(path);
  rmSync(path);
  return { ms, size };
}

export async function run() {
  const scratch = mkdtempSync(join(tmpdir(), 'latchpack-'));
  const rows = [];
  try {
    for (const linesPerTurn of [1, 100]) {
      const best = {};
      for (let round = 0; round < ROUNDS; round++) {
        for (const [name, open] of Object.entries(DESTINATIONS)) {
          const result = await measure(join(scratch, 'log'), open, linesPerTurn);
          if (!(best[name]?.ms < result.ms)) best[name] = result;
        }
      }
      for (const [name, { ms, size }] of Object.entries(best)) {
        const [perSecond, perLine] = [(1000 * RECORDS.length) / ms, size / RECORDS.length];
        rows.push([
          name,
          linesPerTurn,
          perSecond.toFixed(0),
          times(best['pino.destination'].ms, ms),
          perLine.toFixed(1),
        ]);
      }
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
  printTable('A pino log', ['', 'lines a turn', 'lines a second', "× pino's own", 'bytes a line'], rows);
}
