// Generates graphs of ES modules, with cycles, that log what they see of each other while they load.

/** Shared by all graphs of a run. An export that has no value yet throws in one format, and is undefined in the other. */
export const RUNTIME = `
let started, depth = 0;
globalThis.enter = (modules) => (started = modules);
globalThis.see = (needs, read) => {
  // CommonJS can reach a module that Node has not started on only by running it early.
  if (!needs.every((index) => started.includes(index))) return "later";
  let value;
  try { value = read(); } catch (error) { if (!(error instanceof ReferenceError)) throw error; }
  if (typeof value === "object") return "{" + Reflect.ownKeys(value).filter((key) => typeof key === "string" && key !== "__esModule").sort() + "}";
  if (typeof value !== "function") return String(value);
  if (Object.hasOwn(value, "tag")) return value.tag;
  if (depth > 2) return "deep";
  depth++;
  try { return "(" + value() + ")"; } finally { depth--; }
};`;

/** Each gives the names that it exports, and its statements. `see` gives code that reads some import. */
const DECLARATIONS = [
  (n, see) => [[n], `export const ${n} = "${n}" + ${see()};`],
  (n, see) => [[n, `${n}b`, `${n}c`], `export const ${n} = 1 /* , */, ${n}b = (${see()}), ${n}c = ${see()}`],
  (n, see) => [[n, `${n}b`], `export const { ${n} = 1, ${n}b = ${see()} } = {};`],
  (n, see) => [[n], `export var ${n} = 1;`, `{ var ${n} = ${see()}; }`],
  (n, see) => [[n, `${n}b`], `export let ${n} = 1;`, `export function ${n}b() { return ${see()}; }`, `${n}++;`],
  (n, see) => [[n], `export function ${n}() { return ${see()} + ${see()}; }`],
  (n, see) => [[n], `export { ${n}_ as ${n} };`, `function ${n}_(first = ${see()}) { var i0, i1, i2; return first; }`],
  (n, see) => [[n], `export { ${n} }`, `let ${n} = 1, ${n}_ = ${see()};`],
  (n, see) => [[n], `export class ${n} { static tag = ${see()}; }`],
  (n, see) => [[`${n} !`], `const ${n} = ${see()};`, `export { ${n} as "${n} !" };`],
];
const DEFAULTS = [
  (see) => `export default ${see()};`,
  (see) => `export default function () { return ${see()}; }`,
  (see) => `export default function main() { return ${see()}; }`,
  (see) => `export default class { static tag = ${see()}; }`,
];

/** The files of one graph, by name. `main.js` loads it, and then logs every export. `random(n)` is below `n`. */
export function generateGraph(id, random) {
  const pick = (list) => list[random(list.length)];
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const from = ({ index }) => `"./m${index}.js"`;
  /** `exports` has, for each name, the modules that must have started before it can be read. */
  const modules = times(2 + random(5), (index) => ({ index, exports: new Map(), stars: [], requests: [], reads: [] }));
  const offered = (module) => {
    const reached = new Set([module]);
    for (const { stars } of reached) for (const star of stars) reached.add(star);
    return [...reached].flatMap((one) => [...one.exports].filter(([name]) => name !== "default" || one === module));
  };
  const request = (module, target, code) =>
    module.requests.splice(random(module.requests.length + 1), 0, { target, code });

  for (const module of modules) {
    module.declarations = times(1 + random(3), (count) => [pick(DECLARATIONS), `e${module.index}_${count}`]);
    for (const [declare, stem] of module.declarations)
      for (const name of declare(stem, () => "")[0]) module.exports.set(name, [module.index]);
    module.default = random(2) ? pick(DEFAULTS) : undefined;
    if (module.default) module.exports.set("default", [module.index]);
    module.stars = times(random(3), () => pick(modules));
    for (const star of module.stars) request(module, star, `export * from ${from(star)};`);
  }
  times(random(6), (count) => {
    const [module, target] = [pick(modules), pick(modules)];
    const [name, needs] = pick(offered(target));
    const form = random(3);
    module.exports.set(`r${count}`, form === 0 ? [module.index, target.index] : needs);
    const code = [
      `export * as r${count} from ${from(target)};`,
      `export { "${name}" as r${count} } from ${from(target)};`,
      `import { "${name}" as r${count} } from ${from(target)}; export { r${count} };`,
    ];
    request(module, target, code[form]);
  });
  for (const module of modules)
    times(1 + random(3), (count) => {
      const target = pick(modules);
      const [name, needs] = pick(offered(target));
      const isNamespace = random(4) === 0;
      request(
        module,
        target,
        `import ${isNamespace ? `* as i${count}` : `{ "${name}" as i${count} }`} from ${from(target)};`,
      );
      module.reads.push(`see([${[target.index, ...needs]}], () => i${count}${isNamespace ? `["${name}"]` : ""})`);
      if (isNamespace) module.reads.push(`see([${target.index}], () => i${count})`);
    });

  const started = [];
  function start(module) {
    if (started.includes(module.index)) return;
    started.push(module.index);
    for (const { target } of module.requests) start(target);
    module.started = [...started];
  }
  modules.forEach(start);

  const files = modules.map((module) => {
    const see = () => pick(module.reads);
    const log = () => `console.log("${id}/m${module.index}", ${see()});`;
    const code = module.declarations.flatMap(([declare, stem]) => [...declare(stem, see).slice(1), log()]);
    const lines = [`enter([${module.started}]);`, log(), ...code, module.default?.(see) ?? "", log()];
    // Requests keep their order, wherever they stand.
    let at = 0;
    for (const { code } of module.requests) lines.splice((at += random(4) ? 0 : random(4)), 0, code) && at++;
    return [`m${module.index}.js`, lines.join("\n")];
  });
  const main = modules.map(
    (module) => `import * as m${module.index} from ${from(module)};
      for (const name of Object.keys(m${module.index}).sort()) console.log(name, see([], () => m${module.index}[name]));`,
  );
  return Object.fromEntries([...files, ["main.js", main.join("\n")]]);
}
