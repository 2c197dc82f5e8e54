import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.PLATTER_SEED ?? 1983) });
process.env.PLATTER_DEBUG = "1";
