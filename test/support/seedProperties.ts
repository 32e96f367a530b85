import fc from "fast-check";

fc.configureGlobal({ seed: 20260608, numRuns: 50 });
