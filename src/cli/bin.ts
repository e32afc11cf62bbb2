#!/usr/bin/env node
import { handleInterrupts } from "../files/interrupts";
import { exitBySignal, exitWhenIdle } from "./exit";
import { main } from "./main";

handleInterrupts(exitBySignal);
void main(process.argv.slice(2)).then(exitWhenIdle);
