#!/usr/bin/env node
import { exitWhenIdle } from "./exit";
import { main } from "./main";

void main(process.argv.slice(2)).then(exitWhenIdle);
