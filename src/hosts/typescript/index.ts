export { cjsToEsm, cjsToEsmTransformerFactory, type CjsToEsmOptions } from "./cjs-to-esm";
export { specifiers, type SpecifiersOptions } from "./specifiers";
