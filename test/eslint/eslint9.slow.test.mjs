import { testWith } from "./support.mjs";

testWith("eslint9");
