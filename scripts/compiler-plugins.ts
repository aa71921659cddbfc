// What the kernels' build adds to the AssemblyScript compiler.
import {
  type ClassDeclaration,
  type DeclarationStatement,
  type MemorySegment,
  Node,
  NodeKind,
  type Parser,
  type Program,
  Source,
  SourceKind,
  type Statement,
  Tokenizer,
  type VariableStatement,
} from 'assemblyscript';
import type { Transform } from 'assemblyscript/asc';

function ownSources({ sources }: Parser): Source[] {
  return sources.filter(({ isLibrary }) => !isLibrary);
}

/** A decorator on a function is not TypeScript, so the sources spell it as the comment `// @inline`. */
export const inlineComments = {
  afterParse(parser: Parser) {
    for (const { statements, text } of ownSources(parser)) {
      const members = statements.flatMap((each) =>
        each.kind === NodeKind.ClassDeclaration ? (each as ClassDeclaration).members : each,
      );
      for (const member of members as DeclarationStatement[]) {
        const { range } = member;
        if (text.slice(0, range.start).trimEnd().endsWith('// @inline'))
          member.decorators = [Node.createDecorator(Node.createIdentifierExpression('inline', range), null, range)];
      }
    }
  },
} as Transform;

/**
 * The compiler would copy every area, many megabytes of zeros, into its optimizer, which then drops them.
 * Dropping them first gives the same binary in much less time.
 */
export const dropZeroSegments = {
  afterInitialize({ module }: Program) {
    const setMemory = module.setMemory.bind(module);
    const hasData = ({ buffer }: MemorySegment) => !Buffer.alloc(buffer.length).equals(buffer);
    module.setMemory = (initial, maximum, segments, ...rest) =>
      setMemory(initial, maximum, segments.filter(hasData), ...rest);
  },
} as Transform;

/**
 * Leaves a gap after each area of the memory, which the tests and the fuzzer fill with canary bytes. A gap only moves
 * addresses, so the binary under test is the one shipped. Its address goes in `gaps`, under a name like `memory/TEXT`.
 */
export function leavingGaps(gaps: Record<string, number>, gapBytes: number): Transform {
  let program: Program;
  function withGap(statement: Statement, parser: Parser): Statement[] {
    const area = statement.kind === NodeKind.Variable ? (statement as VariableStatement).declarations[0] : undefined;
    if (!area?.initializer?.range.toString().startsWith('memory.data')) return [statement];
    // The compiler keeps the value of an `@inline` constant.
    const text = `@inline const ${area.name.text}_GAP: usize = memory.data(${gapBytes}, 1);`;
    const source = new Source(SourceKind.User, statement.range.source.normalizedPath, text);
    return [statement, parser.parseTopLevelStatement(new Tokenizer(source)) as Statement];
  }
  return {
    afterParse(parser: Parser) {
      for (const source of ownSources(parser))
        source.statements = source.statements.flatMap((statement) => withGap(statement, parser));
    },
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
