/** Files that name no part of a URL: `index.vue`, `page.tsx`, `+page.svelte`, `+server.ts`, `route.ts`. */
const LEAF = /(?:^|\/)(?:index|page|route|\+[\w@()]+)$/;

/** Gives the URL of a file below a folder of routes. One that has a parameter is cut there, and ends in a slash. */
export function routesBelow(folder: RegExp): (file: string) => string[] {
  return (file) => {
    const route = file
      .replace(folder, "")
      .replace(/(?:\.(?:get|post|put|patch|delete|server))?\.\w+$/, "")
      .replace(LEAF, "");
    // Groups and slots, `(shop)` and `@modal`, only arrange the files.
    const parts = route.split("/").filter((part) => !/^(?:\(.*\)|@.*|)$/.test(part));
    const url = `/${parts.join("/")}`.replace(/[^/]*\[.*/, "");
    return url === "/" ? [] : [url];
  };
}
