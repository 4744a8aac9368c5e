// An Imp program as JavaScript and as Python, command for command, from its constructor form.

type Term = [head: string, ...Term[]];

function parse(text: string): Term {
  const tokens = text.match(/"[^"]*"|\w+|[()]/g) ?? [];
  const application = (): Term => {
    const term: Term = [tokens.shift() ?? ""];
    for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
      term.push(token === "(" ? application() : [token.replace(/^"(.*)"$/, "v$1")]);
    }
    return term;
  };
  return application();
}

/** How a language writes each constructor, given its translated arguments. */
type Spelling = Record<string, (...parts: string[]) => string>;

const SHARED: Spelling = {
  AId: (x) => x,
  APlus: (a, b) => `(${a} + ${b})`,
  AMult: (a, b) => `(${a} * ${b})`,
  BLe: (a, b) => `(${a} <= ${b})`,
  BGt: (a, b) => `(${a} > ${b})`,
  CSeq: (c1, c2) => `${c1}\n${c2}`,
};

const JAVASCRIPT: Spelling = {
  ...SHARED,
  ANum: (n) => `${n}n`,
  AMinus: (a, b) => `((d = ${a} - ${b}) < 0n ? 0n : d)`,
  BEq: (a, b) => `(${a} === ${b})`,
  BNeq: (a, b) => `(${a} !== ${b})`,
  BAnd: (a, b) => `(${a} && ${b})`,
  CSkip: () => "",
  CAsgn: (x, a) => `${x} = ${a};`,
  CIf: (b, c1, c2) => `if (${b}) {\n${c1}\n} else {\n${c2}\n}`,
  CWhile: (b, c) => `while (${b}) {\n${c}\n}`,
};

const indent = (block: string): string => block.replace(/^/gm, " ");

const PYTHON: Spelling = {
  ...SHARED,
  ANum: (n) => n,
  AMinus: (a, b) => `(0 if (d := ${a} - ${b}) < 0 else d)`,
  BEq: (a, b) => `(${a} == ${b})`,
  BNeq: (a, b) => `(${a} != ${b})`,
  BAnd: (a, b) => `(${a} and ${b})`,
  CSkip: () => "pass",
  CAsgn: (x, a) => `${x} = ${a}`,
  CIf: (b, c1, c2) => `if ${b}:\n${indent(c1)}\nelse:\n${indent(c2)}`,
  CWhile: (b, c) => `while ${b}:\n${indent(c)}`,
};

function spell([head, ...parts]: Term, spelling: Spelling): string {
  const write = spelling[head];
  if (write) return write(...parts.map((part) => spell(part, spelling)));
  if (/^[v\d]/.test(head)) return head;
  throw new Error(`The benchmark cannot translate ${head}.`);
}

/** A worker's script. It posts the run's milliseconds and the final values. */
export function toJavaScript(constructors: string, variables: string[]): string {
  const names = variables.map((name) => `v${name}`);
  return `function run() {
    let d, ${names.map((name) => `${name} = 0n`).join(", ")};
    ${spell(parse(constructors), JAVASCRIPT)}
    return [${names.join(", ")}];
  }
  const start = performance.now(), values = run();
  postMessage([performance.now() - start, values.map(String)]);`;
}

/** A script that prints the run's milliseconds. */
export function toPython(constructors: string, variables: string[]): string {
  const body = [...variables.map((name) => `v${name} = 0`), spell(parse(constructors), PYTHON)].join("\n");
  return `import time\ndef run():\n${indent(body)}\nstart = time.perf_counter()\nrun()\nprint(1000 * (time.perf_counter() - start))`;
}
