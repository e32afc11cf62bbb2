// The run-time side of the `/env` entry, which holds only types: `import "babel-plugin-respecify/env"` must load.
export {};
