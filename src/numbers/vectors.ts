import { ONE, type Rational, ZERO } from './rational.js';

/** One exact number per state. */
export type Vector = readonly Rational[];

export function sum(x: Vector): Rational {
  return x.reduce((total, entry) => total.add(entry), ZERO);
}

export function largest(x: Vector): Rational {
  return x.reduce((most, entry) => most.max(entry));
}

export function smallest(x: Vector): Rational {
  return x.reduce((least, entry) => least.min(entry));
}

export function minus(x: Vector, y: Vector): Rational[] {
  return x.map((entry, i) => entry.sub(y[i]));
}

/** The sup-norm of x − y, weighted by φ if given: max |x_i − y_i| / φ_i. */
export function distance(x: Vector, y: Vector, phi?: Vector): Rational {
  return largest(minus(x, y).map((gap, i) => gap.abs().div(phi?.[i] ?? ONE)));
}
