/** The URL in a file's `sourceMappingURL` comment, and where it stands. */
export interface MapComment {
  url: string;
  start: number;
  end: number;
  /** Where the comment itself starts. */
  commentStart: number;
}

/** Only a comment that no code follows counts: a like text further up may be inside a string. */
export function findMapComment(text: string): MapComment | undefined {
  // A search from the start is many times faster than one from the end.
  const at = text.includes("MappingURL=") ? text.lastIndexOf("sourceMappingURL=") : -1;
  if (at < 4 || !/^\/[/*][#@] $/.test(text.slice(at - 4, at))) return undefined;
  const start = at + "sourceMappingURL=".length;
  const [line = "", ...following] = text.slice(start).split(/\r\n?|\n/);
  const url = (text[at - 3] === "*" ? line.replace(/\*\/\s*$/, "") : line).trimEnd();
  const isLast = following.every((other) => /^\s*(?:\/\/|$)/.test(other));
  return isLast && url !== "" && !/["`]|'\W*$/.test(url)
    ? { url, start, end: start + url.length, commentStart: at - 4 }
    : undefined;
}

/** The JSON in a `data:` URL, and a function that makes a like URL from other JSON. */
export function readInlineMap(url: string): { json: string; toUrl(json: string): string } | undefined {
  const head = /^data:[^,]*,/.exec(url)?.[0];
  if (head === undefined) return undefined;
  const body = url.slice(head.length);
  return head.endsWith(";base64,")
    ? { json: Buffer.from(body, "base64").toString(), toUrl: (json) => head + Buffer.from(json).toString("base64") }
    : {
        json: process.getBuiltinModule("node:querystring").unescape(body),
        toUrl: (json) => head + encodeURIComponent(json),
      };
}
