export * from "./circle.model";
