// What calls into well-known libraries do. A call is written as `<package>.name`.
import { words } from "../core/words";

/** They change nothing. `debug` and `depd` make a logger, and are called between the requires of a great many files. */
export const PURE_CALLS = /^(?:<debug>|<depd>|<express>(?:\.\w+)?)$/;

/** They wrap a function, and do not call it. */
export const WRAPPING_CALLS = /^(?:<universalify>\.\w+|<pify>|<once>|<express-async-handler>)$/;

/** They change their first argument, and nothing else. */
export const MUTATING_CALLS = /^<(?:inherits|setprototypeof)>$/;

/** They make an app or a router, whose `ROUTING_METHODS` only store their arguments in it. */
export const ROUTER_CALLS = /^<(?:express|koa|koa-router|@koa\/router)>(?:\.Router)?$/;
export const ROUTING_METHODS = words(
  "use all get head post put patch delete options route param set enable disable engine",
);

/** With no arguments, each does the same as loading another file of its package. */
export const SET_UP_CALLS: ReadonlyMap<string, string> = new Map([
  ["<dotenv>.config", "dotenv/config"],
  ["<dotenv-flow>.config", "dotenv-flow/config"],
  ["<@dotenvx/dotenvx>.config", "@dotenvx/dotenvx/config"],
  ["<source-map-support>.install", "source-map-support/register"],
]);

/** Packages that write to `process.env`. */
export const ENVIRONMENT_LOADERS = /dotenv/;

/** Electron runs a preload script as CommonJS whatever the package's `type`. Only such scripts and pages use `names`. */
export const PRELOAD_SCRIPTS = {
  name: "Electron",
  package: "electron",
  key: /preload/i,
  names: words("contextBridge ipcRenderer webFrame"),
};
