// Leaves a gap after each area of the kernels' memory, which the tests and the fuzzer fill with canary bytes.
// A gap only moves addresses. It adds no instruction and is never touched, so the binary under test is the one shipped.
import type { Program } from 'assemblyscript';
import type { Transform } from 'assemblyscript/asc';

export const GAP_BYTES: number = 64;

/** The address of each gap, by the name of the area before it, such as `memory/TEXT`. */
export type Gaps = Record<string, number>;

/** The compiler keeps the value of an `@inline` constant, where `gapFinder` can read it. */
export function withGaps(source: string): string {
  const area = /\bconst (\w+): usize = memory\.data\b[^;]*;/g;
  return source.replaceAll(area, `$& @inline const $1_GAP: usize = memory.data(${GAP_BYTES}, 1);`);
}

/** A compiler plugin that notes in `gaps` where each one was put. */
export function gapFinder(gaps: Gaps): Transform {
  let program: Program;
  return {
    afterInitialize(initialized: Program) {
      program = initialized;
    },
    afterCompile() {
      for (const [name, element] of program.elementsByName) {
        const area = /\/assembly\/(.*)_GAP$/.exec(name)?.[1];
        if (area) gaps[area] = element.constantIntegerValue.low;
      }
    },
  } as Transform;
}
