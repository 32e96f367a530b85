#!/usr/bin/env node
import { load } from "./load.js";

// Otherwise graphql makes checks meant for developers on every value, which triples the cost of a scan's readings.
process.env.NODE_ENV ??= "production";

await load("cli/main");
