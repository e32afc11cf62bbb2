import { describe, type Circle } from "./shapes";

const circle: Circle = { radius: 2 };
console.log(describe(circle));
