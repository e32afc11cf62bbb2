import type { BabelApi } from "./options";

/** The program that calls Babel, as far as it says who it is. */
export interface Host {
  kind:
    | "cli"
    /** It runs the sources where they lie: babel-jest and `@babel/register`. */
    | "runner"
    | "bundler"
    | "unknown";
  /** The React Native platform that Metro builds for. */
  platform?: string;
}

interface Caller {
  name?: unknown;
  bundler?: unknown;
  platform?: unknown;
}

export function identifyHost(api: BabelApi): Host {
  const read = (key: keyof Caller): string | undefined =>
    api.caller((caller) => {
      const value = (caller as Caller | undefined)?.[key];
      return typeof value === "string" ? value : undefined;
    });
  const name = read("name") ?? "";
  if (name === "@babel/cli") return { kind: "cli" };
  // Jest's presets for React Native and Expo name a platform too.
  const platform = read("platform");
  if (/jest|^@babel\/(?:register|node)$/.test(name)) return { kind: "runner", platform };
  if (name === "metro" || read("bundler") === "metro") return { kind: "bundler", platform: platform ?? "native" };
  return { kind: /loader$|rollup|^parcel$/.test(name) ? "bundler" : "unknown", platform };
}
