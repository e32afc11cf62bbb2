export { specifiers, type SpecifiersOptions } from "./specifiers";
