#!/usr/bin/env node
import { handleInterrupts } from "../files/interrupts";
import { exitBySignal, exitWhenIdle } from "./exit";
import { main } from "./main";

handleInterrupts(exitBySignal);
// Node gives each buffer of over half this size an allocation of its own, and most files are larger than its default.
Buffer.poolSize = 256 * 1024;

void main(process.argv.slice(2)).then(exitWhenIdle);
