import { spawn } from "node:child_process";
import path from "node:path";
import type { Diagnostic } from "../../core/diagnostics";
import { RespecifyError } from "../../core/error";
import { isRecord } from "../../core/validate";
import { disk } from "../../resolve/file-system";
import { findPackage } from "../../resolve/packages";

/** The project's own compiler, run as a program, which is the one interface that TypeScript 5, 6 and 7 share. */
export interface Tsc {
  major: number;
  /** Resolves to its errors. */
  run(args: readonly string[]): Promise<Diagnostic[]>;
}

export function findTsc(folder: string): Tsc {
  const installed = findPackage(disk, "typescript", folder);
  const bin = installed?.manifest.bin;
  if (!installed || !isRecord(bin) || typeof bin.tsc !== "string") {
    const message = `TypeScript is not installed for ${folder}.`;
    throw new RespecifyError({ code: "missing-tool", message, suggestion: "Run `npm install --save-dev typescript`." });
  }
  const script = path.join(installed.root, bin.tsc);
  return { major: Number.parseInt(String(installed.manifest.version)), run: (args) => run(script, args, folder) };
}

function run(script: string, args: readonly string[], cwd: string): Promise<Diagnostic[]> {
  const child = spawn(process.execPath, [script, ...args, "--pretty", "false"], {
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const chunks: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => chunks.push(chunk));
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) => {
      const printed = Buffer.concat(chunks).toString();
      const errors = parseErrors(printed, cwd);
      const crash: Diagnostic = {
        code: "typescript",
        severity: "error",
        message: `tsc ended with ${signal ?? status}. ${printed.trim()}`,
      };
      resolve(status === 0 || errors.length > 0 ? errors : [crash]);
    });
  });
}

/** `file(line,column): error TS1234: text`, where the place may be absent and the text go on in indented lines. */
function parseErrors(printed: string, cwd: string): Diagnostic[] {
  const errors = printed
    .replaceAll("\r\n", "\n")
    .matchAll(/^(?:(\S.*)\((\d+),(\d+)\): )?error (TS\d+: .*(?:\n .*)*)/gm);
  return [...errors].map(([, file, line, column, message]) => ({
    code: "typescript",
    severity: "error",
    message: message!,
    ...(file !== undefined && { file: path.resolve(cwd, file), line: Number(line), column: Number(column) }),
  }));
}
