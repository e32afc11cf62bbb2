import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isRecord } from "../../core/validate";
import { holdInterrupts, stopIfInterrupted } from "../../files/interrupts";
import { disk } from "../../fs/file-system";
import { findPackage } from "../../project/packages";

/** The project's own compiler, run as a program, which is the one interface that TypeScript 5, 6 and 7 share. */
export interface Tsc {
  /** Whether it is this version or a later one. */
  isAtLeast(major: number, minor?: number): boolean;
  /** A warning if the version is too old. */
  warnings: Diagnostic[];
  /** `files` are those that `--listFiles` printed. */
  run(args: readonly string[]): Promise<{ errors: Diagnostic[]; files: string[] }>;
}

/** `whileRunning` is called once the compiler has started. */
export function findTsc(folder: string, whileRunning?: () => void): Tsc {
  const installed = findPackage(disk, "typescript", folder);
  const bin = installed?.manifest.bin;
  if (!installed || !isRecord(bin) || typeof bin.tsc !== "string") {
    const message = `TypeScript is not installed for ${folder}.`;
    throw new RespecifyError({ code: "missing-tool", message, suggestion: "Run `npm install --save-dev typescript`." });
  }
  const script = path.join(installed.root, bin.tsc);
  const version = String(installed.manifest.version);
  const [ownMajor = 0, ownMinor = 0] = version.split(".").map((part) => Number.parseInt(part));
  const tooOld: Diagnostic = {
    code: "old-typescript",
    severity: "warning",
    message: `This project has TypeScript ${version}, and \`build\` is made for version 5 or later.`,
    suggestion: "Run `npm install --save-dev typescript@5`.",
  };
  return {
    isAtLeast: (major, minor = 0) => ownMajor > major || (ownMajor === major && ownMinor >= minor),
    warnings: ownMajor < 5 ? [tooOld] : [],
    run: (args) => run(script, args, folder, whileRunning),
  };
}

async function run(
  script: string,
  args: readonly string[],
  cwd: string,
  whileRunning?: () => void,
): ReturnType<Tsc["run"]> {
  await stopIfInterrupted();
  const child = spawn(process.execPath, [script, ...args, "--pretty", "false"], {
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const chunks: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => chunks.push(chunk));
  const ended = once(child, "close") as Promise<[number | null, string | null]>;
  whileRunning?.();
  const [code, signal] = await holdInterrupts(
    () => ended,
    () => child.kill(),
  );
  await stopIfInterrupted();

  const printed = Buffer.concat(chunks).toString().replaceAll("\r\n", "\n");
  const errors = parseErrors(printed, cwd);
  const isFile = (line: string): boolean => path.isAbsolute(line) && !/: error TS\d+/.test(line);
  const lines = printed.split("\n");
  if (code !== 0 && errors.length === 0) {
    const message = `tsc ended with ${signal ?? code}. ${lines.filter((line) => !isFile(line)).join("\n")}`.trim();
    errors.push({ code: "typescript", severity: "error", message });
  }
  return { errors, files: lines.filter(isFile).map((line) => path.resolve(line)) };
}

/** `file(line,column): error TS1234: text`, where the place may be absent and the text go on in indented lines. */
function parseErrors(printed: string, cwd: string): Diagnostic[] {
  const errors = printed.matchAll(/^(?:(\S.*)\((\d+),(\d+)\): )?error (TS\d+: .*(?:\n .*)*)/gm);
  return [...errors].map(([, file, line, column, message]) => ({
    code: "typescript",
    severity: "error",
    message: message!,
    ...(file !== undefined && { file: path.resolve(cwd, file), line: Number(line), column: Number(column) }),
  }));
}
