/** Whether a word of the text ends so. For an ending that starts with a rare letter, this is much quicker than a pattern. */
export function hasWordEnding(text: string, ending: string): boolean {
  for (let at = text.indexOf(ending); at !== -1; at = text.indexOf(ending, at + 1))
    if (!/\w/.test(text.charAt(at + ending.length))) return true;
  return false;
}

/** Text that a regular expression is to match as it is. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** A set of names, from a list with spaces between them. */
export function words(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}

/** "1 file", "2 files". */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Matches a whole text in which each `*` stands for one or more characters, as in a target of `exports`. */
export function starPattern(pattern: string): RegExp {
  return new RegExp(`^${escapeRegExp(pattern).replaceAll("\\*", "(.+)")}$`);
}
