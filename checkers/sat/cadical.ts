// CaDiCaL's C interface, in WebAssembly. The package's own wrapper compiles a callback for each solver and copies each
// list of assumptions, which costs more than the small calls that model checking makes by the million.
import { type CadicalModule, createModule } from "cadical-wasm";
import { Exhausted } from "../../models/work/meter.js";

export type NativeCall = (solver: number, argument: number) => number;

/** What the running search calls. Neither may throw. */
export interface Listener {
  /** Called every few decisions. */
  shouldStop(): boolean;
  conflict(): void;
}

const OPTIONS = { quiet: 1, lucky: 0, profile: 0, phase: 0, terminateint: 10 };

/** One instance of the library, whose solvers share a heap of at most 2 GB. */
export class Library {
  listener: Listener | undefined;
  /** Whether a call ended abruptly, after which the heap cannot be trusted. */
  broken = false;
  readonly add: NativeCall;
  readonly assume: NativeCall;
  readonly constrain: NativeCall;
  readonly value: NativeCall;
  readonly failed: NativeCall;
  readonly freeze: NativeCall;
  readonly phase: NativeCall;
  readonly solve: (solver: number) => number;
  readonly release: (solver: number) => void;
  readonly create: () => number;

  constructor(module: CadicalModule) {
    const bind = (name: string, ...types: string[]): ((...values: (number | string)[]) => number) =>
      module.cwrap(`ccadical_${name}`, "number", types);
    this.add = bind("add");
    this.assume = bind("assume");
    this.constrain = bind("constrain");
    this.value = bind("val");
    this.failed = bind("failed");
    this.freeze = bind("freeze");
    this.phase = bind("phase");
    this.solve = bind("solve");
    this.release = bind("release");
    const [init, setTerminate, setLearn] = [bind("init"), bind("set_terminate"), bind("set_learn")];
    const setOption = bind("set_option", "number", "string", "number");
    const onDecisions = module.addFunction(() => Number(this.listener?.shouldStop() ?? false), "ii");
    const onConflict = module.addFunction(() => this.listener?.conflict(), "vii");
    this.create = () => {
      const solver = init();
      for (const [name, value] of Object.entries(OPTIONS)) setOption(solver, name, value);
      setTerminate(solver, 0, onDecisions);
      setLearn(solver, 0, 2 ** 30, onConflict);
      return solver;
    };
  }

  /** What to throw in place of an exception from a call. The library aborts when its heap cannot grow. */
  explain(error: unknown): unknown {
    this.broken = true;
    return error instanceof Error && error.message.startsWith("Aborted") ? outOfMemory() : error;
  }
}

export const outOfMemory = (): Exhausted => new Exhausted("the SAT solver ran out of memory (it can use at most 2 GB)");

const load = async (): Promise<Library> => new Library(await createModule({ printErr: () => {} }));

// Loading is asynchronous and checkers are not, so a spare stands by.
const libraries: Library[] = [];
await Promise.all([load(), load()]).then((loaded) => libraries.push(...loaded));

/** The instance for a new solver. A broken one is dropped, and its heap with it. */
export function library(): Library {
  if (libraries[0]?.broken) {
    libraries.shift();
    load().then(
      (spare) => libraries.push(spare),
      () => {},
    );
  }
  if (libraries.length === 0) throw outOfMemory();
  return libraries[0];
}
