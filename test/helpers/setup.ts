import fc from 'fast-check';

// Seeded, so that CI is repeatable. fast-check prints the seed and path of any failure.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
