#!/usr/bin/env node
import { load } from "./load.js";

// Otherwise graphql makes checks meant for developers on every value, and takes ten times as long over a scan.
process.env.NODE_ENV = "production";

await load("cli/main");
