import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.PLATTER_SEED ?? 1983) });
process.env.PLATTER_DEBUG = "1";
// No test uses the network, and reading these certificates can treble the time that each Node process takes to start.
delete process.env.NODE_EXTRA_CA_CERTS;
