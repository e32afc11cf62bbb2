import { escapeJson, type Setting } from "./settings";

const TOKEN =
  /#.*|"""[^]*?(?:"""|$(?![^]))|'''[^]*?(?:'''|$(?![^]))|^[ \t]*\[(\[?)([\w. "-]+)\]\]?[ \t\r]*(?=#|$)|(?<![\w.-])([\w.-]+)[ \t]*=|"((?:[^"\\\n]|\\.)*)"|'([^'\n]*)'|[{}]/gm;

/** The plain strings of a TOML text. Those with escapes or several lines are left out, and so are indexes in arrays. */
export function readTomlSettings(text: string): Setting[] {
  const settings: Setting[] = [];
  const outer: Setting["keys"][] = [];
  let table: Setting["keys"] = [];
  let keys = table;
  for (const { 0: token, 1: isList, 2: header, 3: key, 4: basic, 5: plain, index } of text.matchAll(TOKEN)) {
    const value = basic ?? plain;
    if (header) table = [...header.split(".").map((name) => name.trim()), ...(isList ? [index] : [])];
    else if (key) keys = [...(outer.at(-1) ?? table), ...key.split(".")];
    else if (token === "{") outer.push(keys);
    else if (token === "}") keys = outer.pop() ?? keys;
    else if (value !== undefined && !value.includes("\\")) {
      const escape = basic === undefined ? String : escapeJson;
      settings.push({ keys, value, literal: { value, raw: value, start: index + 1, escape } });
    }
  }
  return settings;
}
